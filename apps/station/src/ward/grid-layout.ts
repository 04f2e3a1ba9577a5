import type { Size } from '@wardbeat/display';

const MIN_TILE: Size = { widthPx: 255, heightPx: 78 };
const MAX_TILE_HEIGHT_PX = 300;
/** The width to height ratio at which a tile reads best. */
const BEST_ASPECT = 3.8;

export interface GridLayout {
  columns: number;
  rows: number;
  heightPx: number;
  /** How many beds a page shows. */
  pageSize: number;
}

/** The grid that shows up to `count` tiles in `room` as large as possible, without scrolling. */
export function layOutGrid(count: number, room: Size): GridLayout {
  const maxColumns = Math.max(1, Math.floor(room.widthPx / MIN_TILE.widthPx));
  const maxRows = Math.max(1, Math.floor(room.heightPx / MIN_TILE.heightPx));
  const pageSize = Math.max(1, Math.min(count, maxColumns * maxRows));

  const candidates = Array.from({ length: maxColumns }, (_, index) => {
    const columns = index + 1;
    const rows = Math.ceil(pageSize / columns);
    const tileHeightPx = Math.min(MAX_TILE_HEIGHT_PX, room.heightPx / rows);
    const legibility = Math.min(tileHeightPx, room.widthPx / columns / BEST_ASPECT);
    return { columns, rows, heightPx: rows * tileHeightPx, legibility };
  }).filter(({ rows }) => rows <= maxRows);

  const { legibility, ...best } = candidates.reduce((a, b) => (b.legibility > a.legibility ? b : a));
  return { ...best, pageSize };
}
