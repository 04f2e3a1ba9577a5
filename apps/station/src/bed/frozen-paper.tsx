import {
  layOutPaper,
  type PaperLayout,
  type Sheet,
  type Size,
  type TimeSpan,
  type Waveform,
} from '@wardbeat/display';
import type { Alarm, Bed } from '@wardbeat/protocol';
import { composeStrip, pagesOf } from '@wardbeat/report';
import { Bookmark, Printer } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { measureOf, openCalipers, type Legs } from '../paper/caliper-reading';
import { Calipers } from '../paper/calipers';
import { PaperSheet } from '../paper/paper-sheet';
import { clockOf, headingOf, type Subject } from '../report/heading';
import { usePrintedPages } from '../report/printing';
import { alarmTitle } from '../state/catalogue';
import type { LiveBed } from '../state/live-bed';
import { isFiltered, paperScale } from '../state/preferences';
import { mayAct } from '../state/session';
import { Button } from '../ui/button';
import { followDrag } from '../ui/drag';
import { SaveStripDialog } from './save-strip-dialog';
import { useStoredWaveform } from './use-stored-waveform';

interface FrozenPaperProps {
  stay: Subject & Pick<Bed, 'signal'>;
  live?: LiveBed;
  atMs: number;
  size: Size;
  alarms: readonly Alarm[];
  showsCalipers: boolean;
  /** The beats are loaded again when it changes. */
  revision?: number;
  onScroll: (atMs: number) => void;
  onSaved?: () => void;
  /** Draws more on the sheet. */
  overlay?: (sheet: Sheet) => ComponentChildren;
}

/** The stored waveform around `atMs`, which scrolls by dragging or with the wheel. */
export function FrozenPaper(props: FrozenPaperProps): JSX.Element {
  const { stay, live, atMs, size, alarms, showsCalipers, revision = 0, onScroll, onSaved, overlay } = props;
  const [isSaving, setSaving] = useState(false);
  const [scale, clock] = [paperScale.value, clockOf(stay)];
  const { shownMs, pxPerMs } = layOutPaper(size, [], scale);
  const span = { fromMs: atMs - shownMs / 2, toMs: atMs + shownMs / 2 };
  const { waveform, known, problem } = useStoredWaveform(stay, live, span, revision);
  const storedLeads = waveform.leadsWithin(span);
  const layout = layOutPaper(size, storedLeads.length > 0 ? storedLeads : (stay.signal?.leads ?? []), scale);
  const [legs, moveLegs] = useCalipers(showsCalipers, waveform, layout, span);
  const measures = legs ? [measureOf(legs, layout.pxPerMv)] : [];
  const sheet = { waveform, layout, known, fromMs: span.fromMs, filtered: isFiltered.value };
  usePrintedPages(() => {
    const blocks = composeStrip({ ...sheet, span, scale, measures, clock });
    return pagesOf(headingOf(stay, 'ECG strip', span), blocks).html;
  });

  function onWheel(event: WheelEvent): void {
    // A sheet with more leads than fit keeps the vertical wheel for itself.
    const rightPx = event.deltaX || (layout.heightPx > size.heightPx ? 0 : event.deltaY);
    if (rightPx === 0) return;
    event.preventDefault();
    onScroll(atMs + rightPx / pxPerMs);
  }

  const marks = alarms.map(({ raisedAt, kind }) => ({ timeMs: raisedAt, text: alarmTitle(kind) }));
  return (
    <>
      <div
        class="on-paper frozen-paper"
        onWheel={onWheel}
        onPointerDown={(event) => followDrag(event, (rightPx) => onScroll(atMs - rightPx / pxPerMs))}
      >
        <PaperSheet {...sheet} marks={marks} clock={clock}>
          {overlay?.(sheet)}
          {legs && <Calipers legs={legs} layout={layout} fromMs={span.fromMs} onChange={moveLegs} />}
        </PaperSheet>
        {problem && <p class="problem">{problem}</p>}
      </div>
      <div class="row strip-buttons">
        {mayAct.value && (
          <Button icon={Bookmark} onClick={() => setSaving(true)}>
            Save strip
          </Button>
        )}
        <Button icon={Printer} label="Print this strip" onClick={() => print()} />
      </div>
      {isSaving && (
        <SaveStripDialog {...{ stay, span, measures, onSaved }} onClose={() => setSaving(false)} />
      )}
    </>
  );
}

/** Until someone moves them, the legs stand on two beats, even ones that load after the calipers opened. */
function useCalipers(
  isOpen: boolean,
  waveform: Waveform,
  layout: PaperLayout,
  span: TimeSpan,
): [Legs | null, (legs: Legs) => void] {
  const openedOn = useMemo(() => span, [isOpen]);
  const [moved, setMoved] = useState<{ legs: Legs; openedOn: TimeSpan } | null>(null);
  const beatTimesMs = waveform.beatsWithin(openedOn).map(({ t }) => t);
  const legs =
    moved?.openedOn === openedOn
      ? moved.legs
      : openCalipers(beatTimesMs, openedOn, layout.rows[0]?.middlePx ?? layout.heightPx / 2);
  return [isOpen ? legs : null, (next) => setMoved({ legs: next, openedOn })];
}
