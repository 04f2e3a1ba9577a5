import { InputError } from '@wardbeat/protocol';
import { pickPart } from '../pick-part';
import {
  type Chunk,
  CHUNK_SAMPLES,
  type Opening,
  type SignalFile,
  type WantedSignal,
  type Warn,
} from '../signal-file';
import { isEcgName } from '../signal-names';
import { findSampleRows } from './along-rows/sample-rows';
import { countAlongRows, turnedTable } from './along-rows/turned-table';
import { isMissing, LEAD_OFF } from './cells';
import { type Clock, findClock, isTimeOrCounter } from './clock';
import type { Column } from './column';
import { isEmptyOrRemark, type Row } from './rows';
import { readTable, type Table } from './table';
import { Timeline } from './timeline';

/** A few unreadable cells are damage, and become missing samples. More mean that the file is misunderstood. */
const TOLERATED_CELLS = 10;
const TOLERATED_SHARE = 0.01;
const LIKE_MANY = 'like many more cells; write plain numbers such as -0.25';
const TOLERATED_RATE_SHARE = 0.05;

export function countCsvRecordings(path: string): number {
  const sampleRows = findSampleRows(path);
  return sampleRows ? countAlongRows(sampleRows) : 1;
}

export function openCsv(path: string, { part, rateHz: givenRateHz, warn }: Opening): SignalFile {
  const sampleRows = findSampleRows(path);
  if (!sampleRows) pickPart(1, part);
  const table = sampleRows ? turnedTable(sampleRows, part) : readTable(path);
  const times = table.columns.filter(isTimeOrCounter);
  const columns = withoutConstants(
    table.columns.filter((column) => !times.includes(column) && column.isSignal !== false),
  );
  if (columns.length === 0) throw new InputError('the table has times, but no column of samples');

  const clock = findClock(times);
  const rateHz = givenRateHz ?? clock?.rateHz ?? table.statedRateHz;
  if (rateHz === undefined) {
    const unreadable = [...times, ...columns].find((column) => column.unreadable !== undefined);
    if (unreadable) {
      const cell = JSON.stringify(unreadable.unreadable?.slice(0, 40));
      throw new InputError(`${cell} in column ${unreadable.place + 1} is not a number, ${LIKE_MANY}`);
    }
    const cause =
      times.length > 0 ? `column ${times[0].place + 1} does not tell the time` : 'there is no time column';
    throw new InputError(`the sampling rate is unknown, as ${cause}; give it with --fs`);
  }
  if (clock?.rateHz && Math.abs(rateHz / clock.rateHz - 1) > TOLERATED_SHARE) {
    warn(`the times give ${clock.rateHz} Hz, but the file is read at ${rateHz} Hz as --fs says`);
  } else if (!givenRateHz && Math.abs(rateHz / (table.statedRateHz ?? rateHz) - 1) > TOLERATED_RATE_SHARE) {
    warn(
      `the file states ${table.statedRateHz} Hz, but is read at the ${rateHz} Hz that its times give (--fs sets it)`,
    );
  }

  return {
    signals: columns.map(({ name, unit, sensor, place }) => ({
      name: name || `column ${place + 1}`,
      unit,
      sensor,
      rateHz,
    })),
    durationS: null,
    *chunks(wanted: readonly WantedSignal[]) {
      const scaled = wanted.map(({ index, scale }) => ({ column: columns[index], scale }));
      yield* new CsvReader(table, clock, scaled, rateHz, warn).chunks();
    },
  };
}

/** A bed's number on every row is no signal. A flat lead is one, and shows it by its name or unit. */
function withoutConstants(columns: Column[]): Column[] {
  const signals = columns.filter(
    ({ name, unit, firstValues }) => isEcgName(name) || unit !== '' || new Set(firstValues).size > 1,
  );
  return signals.length > 0 ? signals : columns;
}

/** One pass over the rows. */
class CsvReader {
  private readonly timeline?: Timeline;
  private nextSample = 0;
  private rowsRead = 0;
  private emptyRows = 0;
  private unreadableCells = 0;
  private firstUnreadable = '';

  constructor(
    private readonly table: Table,
    private readonly clock: Clock | undefined,
    private readonly wanted: { column: Column; scale: number }[],
    private readonly rateHz: number,
    private readonly warn: Warn,
  ) {
    this.timeline = clock && new Timeline(clock, warn);
  }

  *chunks(): Iterable<Chunk> {
    const buffers = this.wanted.map(() => new Float32Array(CHUNK_SAMPLES));
    let firstSample = 0;
    let length = 0;
    let leadOff = false;
    const chunk = (): Chunk => ({
      startS: firstSample / this.rateHz,
      samples: buffers.map((buffer) => buffer.slice(0, length)),
      leadOff,
    });

    for (const row of this.table.rows()) {
      const sample = this.sampleOf(row);
      if (sample === undefined) continue;
      this.rowsRead++;
      const isLoose =
        row.cells[0] === LEAD_OFF || this.wanted.every(({ column }) => row.cells[column.place] === LEAD_OFF);
      if (length === CHUNK_SAMPLES || sample !== firstSample + length || isLoose !== leadOff) {
        if (length > 0) yield chunk();
        [firstSample, length, leadOff] = [sample, 0, isLoose];
      }
      for (let i = 0; i < buffers.length; i++) {
        buffers[i][length] = this.read(row, this.wanted[i].column) * this.wanted[i].scale;
      }
      length++;
    }
    if (length > 0) yield chunk();
    if (this.unreadableCells > 0) {
      this.warn(`${this.firstUnreadable}; cells like it (${this.unreadableCells} in all) count as missing`);
    }
  }

  /** Undefined for a row that is not a sample: an empty one, a total or a remark. */
  private sampleOf(row: Row): number | undefined {
    if (isEmptyOrRemark(row)) {
      this.emptyRows++;
      return undefined;
    }
    if (this.clock && this.timeline) {
      const time = row.cells[this.clock.column.place] ?? '';
      const isSummary = !/\p{N}/u.test(time) && !isMissing(time);
      return isSummary ? undefined : this.timeline.sampleOf(this.read(row, this.clock.column), row.line);
    }
    // With no times to go by, one empty row is spacing, and a run of them is cells that were cleared.
    if (this.emptyRows > 1) this.nextSample += this.emptyRows;
    this.emptyRows = 0;
    return this.nextSample++;
  }

  private read({ line, cells }: Row, column: Column): number {
    const cell = cells[column.place] ?? '';
    const value = column.parse(cell);
    if (!Number.isNaN(value) || isMissing(cell)) return value;

    this.firstUnreadable ||= `${JSON.stringify(cell.slice(0, 40))} in line ${line} is not a number`;
    if (++this.unreadableCells > TOLERATED_CELLS + TOLERATED_SHARE * this.rowsRead) {
      throw new InputError(`${this.firstUnreadable}, ${LIKE_MANY}`);
    }
    return NaN;
  }
}
