import {
  beatLetter,
  type Clock,
  labelledTimes,
  LARGE_BOX_PX,
  type PaperMark,
  type PaperRow,
  type Sheet,
  spanOfSheet,
  TIME_LABEL_SPACING_PX,
  type TimeSpan,
  traceOf,
  WALL_CLOCK,
  xOnSheet,
} from '@wardbeat/display';
import type { ComponentChildren, JSX } from 'preact';
import { PaperGrid } from './paper-grid';

const TEXT_BASELINE_PX = 14;
const MIN_NAMED_GAP_PX = 90;

interface PaperSheetProps extends Sheet {
  marks?: readonly PaperMark[];
  clock?: Clock;
  children?: ComponentChildren;
}

interface PartProps extends PaperSheetProps {
  clock: Clock;
  span: TimeSpan;
  x: (timeMs: number) => number;
}

/** A still stretch of signal on ECG paper. */
export function PaperSheet(props: PaperSheetProps): JSX.Element {
  const { waveform, layout, fromMs, clock = WALL_CLOCK, children } = props;
  const [span, x] = [spanOfSheet(props), xOnSheet(props)];
  const part = { ...props, clock, span, x };
  return (
    <svg
      class="paper"
      width={layout.widthPx}
      height={layout.heightPx}
      viewBox={`0 0 ${layout.widthPx} ${layout.heightPx}`}
      role="group"
      aria-label={`Stored ECG from ${clock.second(fromMs)}`}
    >
      <PaperGrid layout={layout} />
      {layout.rows.map((row) => (
        <LeadTrace key={row.lead} {...part} row={row} />
      ))}
      {waveform.beatsWithin(span).map((beat) => (
        <text class="beat-letter" data-class={beat.class} x={x(beat.t)} y={TEXT_BASELINE_PX}>
          {beatLetter(beat)}
        </text>
      ))}
      <TimeLabels {...part} />
      <Marks {...part} />
      {children}
    </svg>
  );
}

function LeadTrace({ row, x, ...sheet }: PartProps & { row: PaperRow }): JSX.Element {
  const { middlePx } = row;
  const { path, gaps } = traceOf(sheet, row);
  return (
    <>
      <path class="ink" d={path} />
      {gaps.map(({ fromMs, toMs }) => (
        <g class="gap">
          <path d={`M${x(fromMs)} ${middlePx}H${x(toMs)}`} />
          {x(toMs) - x(fromMs) > MIN_NAMED_GAP_PX && (
            <text x={x((fromMs + toMs) / 2)} y={middlePx - 8}>
              No signal
            </text>
          )}
        </g>
      ))}
    </>
  );
}

function TimeLabels({ layout, fromMs, clock, x }: PartProps): JSX.Element {
  return (
    <>
      {labelledTimes({ layout, fromMs }).map((timeMs) => (
        <g class="time-label" transform={`translate(${x(timeMs)} ${layout.heightPx})`}>
          <path d="M0 0v-12" />
          {x(timeMs) < layout.widthPx - 3 * LARGE_BOX_PX && (
            <text x={4} y={-4}>
              {clock.second(timeMs)}
            </text>
          )}
        </g>
      ))}
    </>
  );
}

function Marks({ marks = [], layout, span, x }: PartProps): JSX.Element {
  const within = marks.filter(({ timeMs }) => timeMs >= span.fromMs && timeMs < span.toMs);
  return (
    <>
      {within.map(({ timeMs, text }, index) => {
        const side = x(timeMs) > layout.widthPx - TIME_LABEL_SPACING_PX ? -1 : 1;
        return (
          <g class="mark" transform={`translate(${x(timeMs)} ${LARGE_BOX_PX})`}>
            <path d={`M0 0V${layout.heightPx - 2 * LARGE_BOX_PX}`} />
            <text
              x={5 * side}
              y={TEXT_BASELINE_PX * (1 + (index % 2))}
              text-anchor={side > 0 ? 'start' : 'end'}
            >
              {text}
            </text>
          </g>
        );
      })}
    </>
  );
}
