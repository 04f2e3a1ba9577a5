import { InputError } from '@wardbeat/protocol';
import { isEcgName, namesSomethingElse } from '../../signal-names';
import { MAX_LINE_LENGTH } from '../../text-file';
import { isClockTime, isNumber } from '../cells';
import { isTimeName } from '../clock';
import { beatTogether, rowsFollowOn, runBackward } from './evidence';
import { valuesOf } from './layouts';
import type { SampleRow, SampleRows } from './sample-rows';

/** What the rows of samples are to each other. */
export interface Arrangement {
  /** Each row is a packet of one recording, and not a recording of its own. */
  isPackets: boolean;
  /** The rows, with the leads of one time joined into one. */
  rows(): Iterable<SampleRow>;
}

const MAX_LEADS = 16;
/** Shorter rows beat together too, when a packet is about as long as a beat. */
const MIN_LEAD_SAMPLES = 1000;
/** Between these lengths a row may be either, and the signal decides. */
const MIN_RECORDING_SAMPLES = 500;
const MAX_PACKET_SAMPLES = 2000;
const CHANNEL = /^(ch(an(nel)?)?|lead|sig(nal)?)[ _-]*\d+$/i;
const PACKET_COUNTER = /^(seq(uence)?|packet|frame)([ _-]?(no|nr|num(ber)?|id|count(er)?))?$/i;
/** Rows whose times give a rate between these have no time between them. */
const [MIN_RATE_HZ, MAX_RATE_HZ] = [100, 8000];
const STEP_TOLERANCE = 0.1;

export function arrange({ first, all }: SampleRows): Arrangement {
  const values = first.map(({ lists }) => valuesOf(lists[0].glimpse()));
  const label = first[0].sides.findIndex((_, side) =>
    namesSignals(first.map(({ sides }) => sides[side]?.cell ?? '')),
  );
  const isLong = values[0].length >= MIN_LEAD_SAMPLES;
  const areUnnamedLeads =
    label < 0 && isLong && isOneTime(first) && !areLabelledAsPackets(first) && showOneHeart(values);
  const join = (rows: Iterable<SampleRow>): Iterable<SampleRow> =>
    label >= 0 || areUnnamedLeads ? joinLeads(rows, label) : rows;

  const joinedRows = [...join(first)];
  const joined = joinedRows.map(({ lists }) => valuesOf(lists[0].glimpse()));
  if (runBackward(joined)) {
    throw new InputError(
      'the rows, or the samples in them, run backward in time; put the oldest sample first and at the top',
    );
  }
  const longest = Math.max(...joined.map(({ length }) => length));
  const followOn = rowsFollowOn(joined);
  const isShort = longest < MIN_RECORDING_SAMPLES;
  if (isShort && joined.length > 1 && !followOn && isOneTime(first) && new Set(joined.flat()).size > 2) {
    throw new InputError(
      `each row has about ${longest} samples and does not go on from the one before, as single beats would; ` +
        'the analysis needs an unbroken signal',
    );
  }
  const isPackets =
    isShort || (followOn && longest <= MAX_PACKET_SAMPLES) || areLabelledAsPackets(joinedRows);
  return { isPackets, rows: () => join(all()) };
}

/** By a counter of packets, or by times that rise evenly and leave no room between the rows. */
function areLabelledAsPackets(rows: SampleRow[]): boolean {
  return rows[0].sides.some(({ heading }, side) => {
    const cells = rows.map(({ sides }) => sides[side]?.cell ?? '');
    if (PACKET_COUNTER.test(heading)) return usualRise(cells.map(Number)) === 1;
    const stepS = usualRise(cells.map(epochS));
    if (!(stepS > 0)) return false;
    const rateHz = [...rows[0].lists[0].cells()].length / stepS;
    return rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ;
  });
}

/** NaN unless most rises are like the first. */
function usualRise(values: number[]): number {
  const rises = values.slice(1).map((value, index) => value - values[index]);
  const alike = rises.filter((rise) => Math.abs(rise / rises[0] - 1) <= STEP_TOLERANCE);
  return alike.length > rises.length / 2 ? rises[0] : NaN;
}

/** From a date, or from seconds or milliseconds since 1970. */
function epochS(cell: string): number {
  if (!isNumber(cell)) return isClockTime(cell) ? Date.parse(cell) / 1000 : NaN;
  const value = Number(cell);
  return value < 1e9 ? NaN : value / (value < 1e11 ? 1 : 1000);
}

function namesSignals(cells: string[]): boolean {
  const names = [...new Set(cells)];
  const isSignal = (name: string): boolean =>
    isEcgName(name) || namesSomethingElse(name) || CHANNEL.test(name);
  return names.filter((name) => name.length < 40 && isSignal(name)).length > names.length / 2;
}

/** A first row that only rises holds the times of the others. */
function showOneHeart(rows: number[][]): boolean {
  if (rows.length < 2 || rows.length > MAX_LEADS) return false;
  return rows[0].every((value, i) => i === 0 || value >= rows[0][i - 1]) || beatTogether(rows);
}

function isOneTime(rows: SampleRow[]): boolean {
  return new Set(rows.map(timingOf)).size === 1;
}

/** The cells that say when a row was taken, and how fast. */
function timingOf({ sides }: SampleRow): string {
  return sides
    .filter(
      ({ heading, cell }) =>
        isClockTime(cell) || isTimeName(heading) || (isNumber(cell) && Number(cell) >= 100),
    )
    .map(({ cell }) => cell)
    .join();
}

/** Rows belong together until a name comes again or the time changes. */
function* joinLeads(rows: Iterable<SampleRow>, label: number): Iterable<SampleRow> {
  let joined: SampleRow | undefined;
  for (const row of rows) {
    const name = label < 0 ? '' : (row.sides[label]?.cell ?? '');
    const lists = row.lists.length === 1 ? [{ ...row.lists[0], heading: name }] : row.lists;
    const isRepeat = label >= 0 && joined?.lists.some(({ heading }) => heading === lists[0].heading);
    if (!joined || isRepeat || timingOf(row) !== timingOf(joined)) {
      if (joined) yield joined;
      joined = { ...row, lists: [...lists] };
    } else {
      joined.lists.push(...lists);
      joined.characters += row.characters;
      if (joined.characters > MAX_LINE_LENGTH || joined.lists.length > 16 * MAX_LEADS) {
        throw new InputError(
          'the leads along the rows are over 16 MB or 256 rows; put one sample in each row',
        );
      }
    }
  }
  if (joined) yield joined;
}
