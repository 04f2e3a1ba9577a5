import {
  calibrationOf,
  gridLines,
  LARGE_BOX_PX,
  type PaperLayout,
  PX_PER_MM,
  type Size,
} from '@wardbeat/display';
import type { JSX } from 'preact';

export function MillimetreGrid({ widthPx, heightPx }: Size): JSX.Element {
  return (
    <>
      <path class="grid-minor" d={gridLines({ widthPx, heightPx }, PX_PER_MM)} />
      <path class="grid-major" d={gridLines({ widthPx, heightPx }, LARGE_BOX_PX)} />
    </>
  );
}

/** Blank ECG paper, with each lead's name and its calibration pulse. */
export function PaperGrid({ layout }: { layout: PaperLayout }): JSX.Element {
  return (
    <>
      <MillimetreGrid {...layout} />
      {layout.rows.map((row) => {
        const { path, nameX, nameY } = calibrationOf(layout, row);
        return (
          <g key={row.lead}>
            <path class="calibration" d={path} />
            <text class="lead-name" x={nameX} y={nameY}>
              {row.lead}
            </text>
          </g>
        );
      })}
    </>
  );
}
