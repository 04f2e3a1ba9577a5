import { MINUTE_MS, plural } from '@wardbeat/display';
import { ChevronLeft, ChevronRight } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../../ui/button';
import { Select } from '../../ui/choice';
import { Loaded } from '../../ui/loaded';
import { useShortcuts } from '../../ui/use-shortcuts';
import { useSize } from '../../ui/use-size';
import { useThrottled } from '../../ui/use-throttled';
import { useCanvas } from '../use-canvas';
import { pageOf, type Workspace } from '../workspace';
import { type DisclosurePage, LEFT_PX, paintDisclosure } from './paint-disclosure';
import { usePage } from './use-page';

const LINES = [5, 10, 15, 30, 60];
const MIN_ROW_PX = 20;
/** A click this near a beat chooses it. */
const SNAP_MS = 250;

/** Every beat of the stay, a page at a time. The page is the one that the paper is on. */
export function DisclosurePanel(workspace: Workspace): JSX.Element {
  const { span, clock, atMs, goTo } = workspace;
  const [lines, setLines] = useState(15);
  const [lead, setLead] = useState<string>();
  const lengthMs = lines * MINUTE_MS;
  const fromMs = useThrottled(pageOf(workspace, lengthMs, MINUTE_MS).fromMs);
  const wanted = { fromMs, toMs: fromMs + lengthMs };
  const page = usePage(workspace, wanted, lead);
  const turn = (pages: number): void => goTo(atMs.peek() + pages * lengthMs);
  useShortcuts({ pageup: () => turn(-1), pagedown: () => turn(1) });
  const { outline, beats = [], span: shown = wanted } = page.value ?? {};
  const count = (beatClass: string): number => beats.filter((beat) => beat.class === beatClass).length;
  return (
    <div class="panel">
      <div class="row wraps">
        <Button
          icon={ChevronLeft}
          label="Earlier page"
          disabled={wanted.fromMs <= span.fromMs}
          onClick={() => turn(-1)}
        />
        <Button
          icon={ChevronRight}
          label="Later page"
          disabled={wanted.toMs >= span.toMs}
          onClick={() => turn(1)}
        />
        <p role="status">
          {clock.full(shown.fromMs)} to {clock.second(shown.toMs)} · {plural(beats.length, 'beat')}
          {outline?.lead === null && ' · no waveform is stored'}
        </p>
        {['V', 'S', 'F'].map((beatClass) => (
          <b class="beat-count" data-class={beatClass}>
            {count(beatClass)} {beatClass}
          </b>
        ))}
        <span class="row push-right">
          {outline?.lead && (
            <Select
              label="Lead"
              options={outline.leads}
              value={outline.lead}
              nameOf={String}
              onChange={setLead}
            />
          )}
          <Select
            label="Minutes on a page"
            options={LINES}
            value={lines}
            nameOf={(minutes) => `${minutes} min`}
            onChange={setLines}
          />
        </span>
      </div>
      <Loaded resource={page}>{(loaded) => <Lines page={loaded} workspace={workspace} />}</Loaded>
    </div>
  );
}

function Lines({
  page,
  workspace: { clock, atMs, goTo },
}: {
  page: DisclosurePage;
  workspace: Workspace;
}): JSX.Element {
  const [room, size] = useSize();
  const canvas = useCanvas(size, (context, palette) => paintDisclosure(context, palette, page, size, clock), [
    page,
  ]);
  const { fromMs, toMs } = page.span;
  const lines = (toMs - fromMs) / MINUTE_MS;
  const [rowPx, pxPerMs] = [size.heightPx / lines, (size.widthPx - LEFT_PX) / MINUTE_MS];

  function pick({ offsetX, offsetY }: MouseEvent): void {
    const timeMs =
      fromMs + Math.floor(offsetY / rowPx) * MINUTE_MS + Math.max(0, offsetX - LEFT_PX) / pxPerMs;
    goTo(page.beats.find(({ t }) => Math.abs(t - timeMs) < SNAP_MS)?.t ?? timeMs);
  }

  const sinceMs = atMs.value - fromMs;
  const cursor = {
    left: `${LEFT_PX + (sinceMs % MINUTE_MS) * pxPerMs}px`,
    top: `${Math.floor(sinceMs / MINUTE_MS) * rowPx}px`,
    height: `${rowPx}px`,
  };
  return (
    <div ref={room} class="on-paper plot" style={{ minHeight: `${lines * MIN_ROW_PX}px` }}>
      <canvas
        ref={canvas}
        role="img"
        aria-label={`ECG from ${clock.second(fromMs)}, a minute a line`}
        onClick={pick}
      />
      {sinceMs >= 0 && atMs.value < toMs && <i class="plot-cursor" style={cursor} />}
    </div>
  );
}
