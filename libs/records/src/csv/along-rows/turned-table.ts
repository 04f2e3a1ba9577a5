import { MAX_RECORDINGS_IN_FILE, noSuchPart, pickPart } from '../../pick-part';
import { mvPerUnit } from '../../units';
import { isClockTime, isValue } from '../cells';
import { isTimeName, isTimeOrCounter } from '../clock';
import { type Column, columnOf } from '../column';
import { splitUnit } from '../headings';
import type { Row } from '../rows';
import { plainText, statedLead, statedRateHz, statedUnit } from '../statements';
import { firstRows, type Table } from '../table';
import { arrange, type Arrangement } from './arrangement';
import type { SampleRow, SampleRows } from './sample-rows';

const RATE_HEADING = /^(fs|hz|s?rate|freq(uency)?)$|sampl\w*[ _]?(rate|freq)/i;
const MAX_SAMPLE_LENGTH = 256;
/** Withings states no unit, and this heading is its own. */
const WITHINGS = { heading: 'wearposition', unit: 'uV' };

/** Stops counting soon after there are too many. */
export function countAlongRows(found: SampleRows): number {
  return countRecordings(arrange(found));
}

/** Turns the rows into a table of the usual kind, with one sample in each row. */
export function turnedTable(found: SampleRows, part: number | undefined): Table {
  const arrangement = arrange(found);
  const first = pickRow(arrangement, part);
  const packets = (): Iterable<SampleRow> => (arrangement.isPackets ? arrangement.rows() : [first]);

  const { lists } = first;
  const timeSides = arrangement.isPackets
    ? [...first.sides.keys()].filter((side) =>
        found.first.some(({ sides }) => isValue(sides[side]?.cell ?? '')),
      )
    : [];
  const rows = (): Iterable<Row> => turn(packets(), timeSides, lists);
  const start = firstRows(rows());
  const cellsAt = (place: number): string[] => start.map(({ cells }) => cells[place]);

  const times = timeSides
    .map((side, place) => columnOf(place, splitUnit(first.sides[side].heading), cellsAt(place)))
    .filter(isTimeOrCounter)
    .map((column) => ({ ...column, countsPackets: countsPackets(column, cellsAt(column.place)[0]) }));
  const stated = [...found.above, ...first.sides.map(({ heading, cell }) => `${heading},${cell}`)].map(
    plainText,
  );
  const unit = unitOf(first) ?? statedUnit(stated);
  const signals = lists.map((list, index) => {
    const heading = splitUnit(list.heading);
    // A lone list holds the samples, even under a heading such as `timeseries`.
    const own = lists.length === 1 && isTimeName(heading.name) ? '' : heading.name;
    const name = (lists.length === 1 && statedLead(stated)) || own || `signal ${index}`;
    const place = timeSides.length + index;
    return columnOf(place, { name, unit: heading.unit || unit }, cellsAt(place));
  });
  return { columns: [...times, ...signals], statedRateHz: rateOf(first) ?? statedRateHz(stated), rows };
}

function countRecordings({ isPackets, rows }: Arrangement): number {
  if (isPackets) return 1;
  const remaining = rows()[Symbol.iterator]();
  let count = 0;
  while (count <= MAX_RECORDINGS_IN_FILE && !remaining.next().done) count++;
  return count;
}

function pickRow(arrangement: Arrangement, part: number | undefined): SampleRow {
  // A part that is there needs no count, which would read the whole file once for each of them.
  const index =
    part === undefined || arrangement.isPackets ? pickPart(countRecordings(arrangement), part) : part - 1;
  let count = 0;
  for (const row of arrangement.rows()) if (count++ === index) return row;
  throw noSuchPart(count);
}

/** A packet's times go with its first sample. */
function* turn(packets: Iterable<SampleRow>, timeSides: number[], wanted: SampleRow['lists']): Iterable<Row> {
  const noTimes = timeSides.map(() => '');
  const areNamed = new Set(wanted.map(({ heading }) => heading)).size === wanted.length && wanted.length > 1;
  for (const { line, sides, lists } of packets) {
    const signals = wanted.map(({ heading }, index) => {
      const list = areNamed ? lists.find((other) => other.heading === heading) : lists.at(index);
      return (list?.cells() ?? [])[Symbol.iterator]();
    });
    for (let times = timeSides.map((side) => sides[side]?.cell ?? ''); ; times = noTimes) {
      const samples = signals.map((signal) => signal.next() as IteratorResult<string, undefined>);
      if (samples.every(({ done }) => done)) break;
      yield {
        line,
        cells: [...times, ...samples.map(({ value }) => value?.slice(0, MAX_SAMPLE_LENGTH) || 'NaN')],
      };
    }
  }
}

function countsPackets({ name, firstValues }: Column, firstCell: string): boolean {
  const [first, second] = firstValues.filter(Number.isFinite);
  return second - first === 1 && first < 1e9 && !isTimeName(name) && !isClockTime(firstCell);
}

function rateOf({ sides }: SampleRow): number | undefined {
  const side = sides.find(({ heading }) =>
    RATE_HEADING.test(heading.replace(/\W*\(?hz\)?$|_hz$/i, '') || heading),
  );
  const cell = side?.cell.replace(/^[\d.]+e\+?\d$/i, (text) => String(Number(text)));
  return cell === undefined ? undefined : statedRateHz([plainText(`fs ${cell}`)]);
}

function unitOf({ sides }: SampleRow): string | undefined {
  const cellUnder = (name: string): string | undefined =>
    sides.find(({ heading }) => heading.toLowerCase() === name)?.cell;
  if (cellUnder(WITHINGS.heading) !== undefined) return WITHINGS.unit;
  const countsPerMv = `${cellUnder('gain')}/mV`;
  return cellUnder('unit') === 'adu' && mvPerUnit(countsPerMv) ? countsPerMv : undefined;
}
