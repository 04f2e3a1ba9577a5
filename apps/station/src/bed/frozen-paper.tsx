import {
  formatDayAndTime,
  layOutPaper,
  type PaperLayout,
  type PaperScale,
  type Size,
  type TimeSpan,
  WALL_CLOCK,
  type Waveform,
} from '@wardbeat/display';
import type { Alarm, Bed } from '@wardbeat/protocol';
import { composeStrip, pagesOf } from '@wardbeat/report';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { measureOf, openCalipers, type Legs } from '../paper/caliper-reading';
import { Calipers } from '../paper/calipers';
import { PaperSheet } from '../paper/paper-sheet';
import { headingOf } from '../report/heading';
import { usePrintedPages } from '../report/printing';
import { alarmTitle } from '../state/catalogue';
import type { LiveBed } from '../state/live-bed';
import { isFiltered } from '../state/preferences';
import { followDrag } from '../ui/drag';
import { useStoredWaveform } from './use-stored-waveform';

interface FrozenPaperProps {
  bed: Bed;
  live: LiveBed;
  atMs: number;
  size: Size;
  scale: PaperScale;
  alarms: readonly Alarm[];
  showsCalipers: boolean;
  onScroll: (atMs: number) => void;
}

/** The stored waveform around `atMs`, which scrolls by dragging or with the wheel. */
export function FrozenPaper(props: FrozenPaperProps): JSX.Element {
  const { bed, live, atMs, size, scale, alarms, showsCalipers, onScroll } = props;
  const { shownMs, pxPerMs } = layOutPaper(size, [], scale);
  const span = { fromMs: atMs - shownMs / 2, toMs: atMs + shownMs / 2 };
  const { waveform, known, problem } = useStoredWaveform(bed, live, span);
  const storedLeads = waveform.leadsWithin(span);
  const layout = layOutPaper(size, storedLeads.length > 0 ? storedLeads : (bed.signal?.leads ?? []), scale);
  const [legs, moveLegs] = useCalipers(showsCalipers, waveform, layout, span);
  usePrintedPages(() => {
    const measures = legs ? [measureOf(legs, layout.pxPerMv)] : [];
    const blocks = composeStrip({
      waveform,
      known,
      span,
      scale,
      measures,
      filtered: isFiltered.value,
      clock: WALL_CLOCK,
    });
    return pagesOf(headingOf(bed, 'ECG strip', formatDayAndTime(span.fromMs)), blocks).html;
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
    <div
      class="on-paper frozen-paper"
      onWheel={onWheel}
      onPointerDown={(event) => followDrag(event, (rightPx) => onScroll(atMs - rightPx / pxPerMs))}
    >
      <PaperSheet {...{ waveform, layout, known, marks }} fromMs={span.fromMs} filtered={isFiltered.value}>
        {legs && <Calipers legs={legs} layout={layout} fromMs={span.fromMs} onChange={moveLegs} />}
      </PaperSheet>
      {problem && <p class="problem">{problem}</p>}
    </div>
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
