/*
 * Headings seldom say which way the time runs, but the signal does: an ECG changes little from one sample to the
 * next. Each function takes rows of values, with NaN for what is not a number.
 */

const CLEARLY_SMALLER = 0.7;
const SEAM_ALLOWANCE = 3;
const SIDE_JUMP = 4;
const RISE_TOLERANCE = 0.3;
/** The other rises are lost packets, and a counter that wraps. */
const USUAL_SHARE = 0.8;
const MIN_ROWS_FOR_RISES = 5;
const MIN_ROWS_FOR_JUMPS = 20;
const MIN_CORRELATION = 0.3;
const SLOPE_SAMPLES = 4;
const BACKWARD_SEAM_SHARE = 0.5;

export function runsAlongRows(rows: number[][]): boolean {
  return stepAlong(rows) < CLEARLY_SMALLER * stepDown(rows);
}

/** Whether each row starts where the one before it ended. A seam may fall on a steep slope. */
export function rowsFollowOn(rows: number[][]): boolean {
  const usualStep = stepAlong(rows);
  const excesses = seamsOf(rows).map((seam, index) => {
    const beside = [...stepsOf(rows[index].slice(-2)), ...stepsOf(rows[index + 1].slice(0, 2))];
    return seam - SEAM_ALLOWANCE * Math.max(usualStep, ...beside);
  });
  return median(excesses) <= 0;
}

/** Whether each row ends where the one before it started. */
export function runBackward(rows: number[][]): boolean {
  const backward = rows.toReversed();
  return (
    rows.length >= MIN_ROWS_FOR_JUMPS &&
    arePackets(backward) &&
    mean(seamsOf(backward)) < BACKWARD_SEAM_SHARE * mean(seamsOf(rows))
  );
}

/** Leads that are alike also change little along a row, but the next row is no nearer to the last of them. */
export function arePackets(rows: number[][]): boolean {
  return runsAlongRows(rows) && mean(seamsOf(rows)) < CLEARLY_SMALLER * stepDown(rows);
}

/** Leads of one heart are steep at the same moments. */
export function beatTogether([first, ...others]: number[][]): boolean {
  const together = others.filter((row) => correlation(slopesOf(first), slopesOf(row)) > MIN_CORRELATION);
  return others.every(({ length }) => length === first.length) && together.length > others.length / 2;
}

/** Whether the column is a time, a counter or a flag beside the samples, which fill at least `from` to `-from`. */
export function standsApart(rows: number[][], column: number, from: number): boolean {
  const middles = rows.map((row) => row.slice(from, -from));
  const rises = rows.slice(1).map((row, index) => row[column] - rows[index][column]);
  const usualRise = median(rises);
  const usual = rises.filter((rise) => Math.abs(rise - usualRise) <= RISE_TOLERANCE * usualRise);
  const risesEvenly = usualRise > 0 && usual.length > USUAL_SHARE * rises.length;
  if (risesEvenly && (rows.length >= MIN_ROWS_FOR_RISES || usualRise === 1)) return true;
  if (rows.length >= MIN_ROWS_FOR_JUMPS) {
    if (rises.every((rise) => rise === 0)) return stepAlong(middles) > 0;
    const stepAfter = (place: number): number =>
      median(rows.map((row) => Math.abs(row[place + 1] - row[place])));
    const inner = middles[0].slice(1, 100).map((_, place) => stepAfter(from + place));
    return (
      stepAfter(column) > Math.max(SIDE_JUMP * stepAlong(middles), ...inner.map((step) => 2 * step || 0))
    );
  }
  return middles.every((middle, index) => {
    const sorted = middle.filter(Number.isFinite).sort((a, b) => a - b);
    const [low, high] = [sorted[0], sorted[sorted.length - 1]];
    return Math.abs(rows[index][column] - (low + high) / 2) > 2 * (high - low);
  });
}

function seamsOf(rows: number[][]): number[] {
  return rows.slice(1).map((row, index) => Math.abs(row[0] - (rows[index].at(-1) ?? NaN)));
}

function stepAlong(rows: number[][]): number {
  return mean(rows.map((row) => mean(stepsOf(row))));
}

function stepDown(rows: number[][]): number {
  return mean(
    rows.slice(1).map((row, index) => mean(row.map((value, i) => Math.abs(value - rows[index][i])))),
  );
}

function stepsOf(row: number[]): number[] {
  return row.slice(1).map((value, i) => Math.abs(value - row[i]));
}

/** Over a few samples, a beat stands out more from noise than over one. */
function slopesOf(row: number[]): number[] {
  return row.slice(SLOPE_SAMPLES).map((value, i) => Math.abs(value - row[i]));
}

function correlation(one: number[], other: number[]): number {
  const [x, y] = [one, other].map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  const product = (a: number[], b: number[]): number => mean(a.map((value, i) => value * b[i]));
  return product(x, y) / Math.sqrt(product(x, x) * product(y, y));
}

function median(values: number[]): number {
  const sorted = values.filter(Number.isFinite).sort((a, b) => a - b);
  return sorted[sorted.length >> 1] ?? NaN;
}

function mean(values: number[]): number {
  const known = values.filter(Number.isFinite);
  return known.reduce((sum, value) => sum + value, 0) / known.length;
}
