import { LARGE_BOX_PX, type PaperLayout, SECOND_MS } from '@wardbeat/display';
import type { JSX } from 'preact';
import { PaperGrid } from '../paper/paper-grid';
import type { LiveBed } from '../state/live-bed';
import { isFiltered } from '../state/preferences';
import { Sweep } from '../trace/sweep';

const LINE_WIDTH_PX = 1.6;
/** A tall beat may reach into the next row, as on paper. The first sweep has its beat letters there. */
const OVERLAP_PX = LARGE_BOX_PX;

/** Each lead sweeps over the grid at the paper's true scale. */
export function LivePaper({ live, layout }: { live: LiveBed; layout: PaperLayout }): JSX.Element {
  return (
    <div class="live-paper">
      <svg class="paper" width={layout.widthPx} height={layout.heightPx} aria-hidden>
        <PaperGrid layout={layout} />
      </svg>
      {layout.rows.map(({ lead, topPx }, index) => {
        const look = {
          widthPx: layout.widthPx - layout.traceLeftPx,
          heightPx: layout.rowPx + 2 * OVERLAP_PX,
          pxPerS: layout.pxPerMs * SECOND_MS,
          lineWidthPx: LINE_WIDTH_PX,
          showsBeats: index === 0,
          filtered: isFiltered.value,
        };
        return (
          <div key={lead} style={{ top: `${topPx - OVERLAP_PX}px` }}>
            <Sweep live={live} lead={lead} look={look} pxPerMv={layout.pxPerMv} />
          </div>
        );
      })}
    </div>
  );
}
