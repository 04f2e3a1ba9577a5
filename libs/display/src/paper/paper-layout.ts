/** Whole pixels keep the grid sharp. On a 24-inch full HD screen, it is 10% over life size. */
export const PX_PER_MM = 4;
export const LARGE_BOX_PX = 5 * PX_PER_MM;
export const CALIBRATION_MS = 200;
const MIN_ROW_PX = 3 * LARGE_BOX_PX;

export interface Size {
  widthPx: number;
  heightPx: number;
}

export interface PaperRow {
  lead: string;
  topPx: number;
  middlePx: number;
}

export interface PaperScale {
  speedMmPerS: number;
  gainMmPerMv: number;
}

export const STANDARD_SCALE: PaperScale = { speedMmPerS: 25, gainMmPerMv: 10 };

/** A sheet has a lane for beat letters, a row for each lead, and a lane for the time. */
export interface PaperLayout extends Size {
  pxPerMs: number;
  pxPerMv: number;
  /** Left of this is the calibration pulse. */
  traceLeftPx: number;
  shownMs: number;
  rowPx: number;
  rows: PaperRow[];
}

/** The sheet fills `room`, and grows taller than it when there are too many leads to fit. */
export function layOutPaper(room: Size, leads: readonly string[], scale: PaperScale): PaperLayout {
  const pxPerMs = (scale.speedMmPerS * PX_PER_MM) / 1000;
  const traceLeftPx = LARGE_BOX_PX * (Math.ceil((CALIBRATION_MS * pxPerMs) / LARGE_BOX_PX) + 1);
  const lanesPx = 2 * LARGE_BOX_PX;
  const rowPx = Math.max(MIN_ROW_PX, Math.floor((room.heightPx - lanesPx) / Math.max(1, leads.length)));
  return {
    widthPx: room.widthPx,
    heightPx: Math.max(room.heightPx, lanesPx + leads.length * rowPx),
    pxPerMs,
    pxPerMv: scale.gainMmPerMv * PX_PER_MM,
    traceLeftPx,
    shownMs: Math.max(0, room.widthPx - traceLeftPx) / pxPerMs,
    rowPx,
    rows: leads.map((lead, index) => {
      const topPx = LARGE_BOX_PX + index * rowPx;
      return { lead, topPx, middlePx: topPx + rowPx / 2 };
    }),
  };
}

export function describeScale({ speedMmPerS, gainMmPerMv }: PaperScale): string {
  return `${speedMmPerS} mm/s · ${gainMmPerMv} mm/mV`;
}
