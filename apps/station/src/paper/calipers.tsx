import { LARGE_BOX_PX, type PaperLayout } from '@wardbeat/display';
import type { JSX } from 'preact';
import { followDrag } from '../ui/drag';
import { marchOut, readCalipers, type Legs } from './caliper-reading';

const GRIP_PX = 28;
const BRIDGE_PX = 2 * LARGE_BOX_PX;
const READING = { heightPx: 24, pxPerCharacter: 7.6, paddingPx: 16 };
const ARROW_STEPS_PX: Record<string, [number, number]> = {
  ArrowLeft: [-0.5, 0],
  ArrowRight: [0.5, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const SHIFT_FACTOR = 8;

interface CalipersProps {
  legs: Legs;
  layout: PaperLayout;
  fromMs: number;
  onChange: (legs: Legs) => void;
}

/** Drag a leg, its point, or the reading to move both legs. The arrow keys move the leg that has the focus. */
export function Calipers({ legs, layout, fromMs, onChange }: CalipersProps): JSX.Element {
  const x = (timeMs: number): number => layout.traceLeftPx + (timeMs - fromMs) * layout.pxPerMs;
  const bottomPx = layout.heightPx - LARGE_BOX_PX;
  const reading = readCalipers(legs, layout.pxPerMv);
  const readingWidthPx = reading.length * READING.pxPerCharacter + READING.paddingPx;

  function move(moved: readonly number[], rightPx: number, downPx = 0): void {
    const [first, second] = legs.map((leg, index) => {
      if (!moved.includes(index)) return leg;
      const yPx = Math.max(BRIDGE_PX, Math.min(bottomPx, leg.yPx + downPx));
      return { timeMs: leg.timeMs + rightPx / layout.pxPerMs, yPx };
    });
    onChange([first, second]);
  }

  function nudge(index: number, event: KeyboardEvent): void {
    const step = ARROW_STEPS_PX[event.key];
    if (!step) return;
    event.preventDefault();
    const factor = event.shiftKey ? SHIFT_FACTOR : 1;
    move([index], step[0] * factor, step[1] * factor);
  }

  const repeatsMs = marchOut(legs, { fromMs, toMs: fromMs + layout.shownMs });
  return (
    <g class="calipers">
      <path class="march" d={repeatsMs.map((timeMs) => `M${x(timeMs)} ${BRIDGE_PX}V${bottomPx}`).join('')} />
      <path d={`M${x(legs[0].timeMs)} ${bottomPx}V${BRIDGE_PX}H${x(legs[1].timeMs)}V${bottomPx}`} />
      {legs.map(({ timeMs, yPx }, index) => (
        <g
          class="leg"
          transform={`translate(${x(timeMs)} 0)`}
          tabindex={0}
          role="slider"
          aria-label={`Caliper leg ${index + 1}`}
          aria-valuenow={Math.round((100 * (timeMs - fromMs)) / layout.shownMs)}
          aria-valuetext={reading}
          onKeyDown={(event) => nudge(index, event)}
          onPointerDown={(event) => followDrag(event, (rightPx) => move([index], rightPx))}
        >
          <rect x={-GRIP_PX / 2} y={BRIDGE_PX} width={GRIP_PX} height={bottomPx - BRIDGE_PX} />
          <path d={`M${-GRIP_PX / 2} ${yPx}h${GRIP_PX}`} />
          <circle
            cy={yPx}
            r={GRIP_PX / 3}
            onPointerDown={(event) => followDrag(event, (rightPx, downPx) => move([index], rightPx, downPx))}
          />
        </g>
      ))}
      <g
        class="reading"
        transform={`translate(${x((legs[0].timeMs + legs[1].timeMs) / 2)} ${BRIDGE_PX - 6})`}
        onPointerDown={(event) => followDrag(event, (rightPx) => move([0, 1], rightPx))}
      >
        <rect
          x={-readingWidthPx / 2}
          y={-READING.heightPx / 2}
          width={readingWidthPx}
          height={READING.heightPx}
          rx={5}
        />
        <text>{reading}</text>
      </g>
    </g>
  );
}
