import { FIELDS_BYTES, FILE_FIELDS, SIGNAL_FIELDS } from '../edf/header';
import { sampleFormat } from '../wfdb/sample-formats';
import { eventText } from '../event-text';
import { type Excerpt, type ExportedFile, type Lead, MAX_16_BIT_COUNT, MICROVOLT_RANGE_MV } from './excerpt';

const { invalid: MISSING_COUNT, groupBytes: SAMPLE_BYTES } = sampleFormat(16);
const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

/* The separators of EDF+'s time-stamped annotation lists. */
const DURATION = '\x15';
const TEXT = '\x14';
const END = '\0';

/**
 * Continuous EDF+, which more programs read than the discontinuous kind. EDF has no missing sample, so a gap
 * holds a count below the stated range and has a "No signal" annotation. The file starts on a whole second,
 * with such a gap up to the first sample: EDF+ allows a fraction, but WFDB's `rdedfann` does not subtract it.
 */
export function writeEdf(excerpt: Excerpt): ExportedFile[] {
  return [
    {
      name: `${excerpt.name}.edf`,
      mediaType: 'application/edf',
      content: () => new EdfWriter(excerpt).content(),
    },
  ];
}

class EdfWriter {
  private readonly samplesPerRecord: number;
  /** One second, or as near to it as whole samples come. */
  private readonly recordS: number;
  /** Missing samples before the first stored one. */
  private readonly leadIn: number;
  private readonly rangesMv: number[];
  /** The annotation text of each data record. */
  private readonly notes: string[];
  private readonly noteBytes: number;

  constructor(private readonly excerpt: Excerpt) {
    this.samplesPerRecord = Math.round(excerpt.rateHz);
    this.recordS = Number((this.samplesPerRecord / excerpt.rateHz).toFixed(FILE_FIELDS.recordS - 2));
    this.leadIn = Math.round(((excerpt.startMs % 1000) * excerpt.rateHz) / 1000);
    this.rangesMv = excerpt.leads.map(rangeMvOf);
    this.notes = this.notesByRecord();
    const longest = this.notes.reduce((length, note) => Math.max(length, note.length), 0);
    this.noteBytes = SAMPLE_BYTES * Math.ceil(longest / SAMPLE_BYTES);
  }

  async *content(): AsyncIterable<Uint8Array> {
    yield Buffer.from(this.header(), 'ascii');
    const leadBytes = this.samplesPerRecord * SAMPLE_BYTES;
    const notesAt = this.rangesMv.length * leadBytes;
    let record = Buffer.alloc(notesAt + this.noteBytes);
    let [index, filled] = [0, 0];
    for await (const samplesMv of this.excerpt.filledPieces(
      this.notes.length * this.samplesPerRecord - this.leadIn,
      -this.leadIn,
    )) {
      for (let i = 0; i < samplesMv[0].length; i++) {
        for (let lead = 0; lead < samplesMv.length; lead++) {
          const count = Math.round((samplesMv[lead][i] / this.rangesMv[lead]) * MAX_16_BIT_COUNT);
          record.writeInt16LE(
            Number.isNaN(count) ? MISSING_COUNT : count,
            lead * leadBytes + filled * SAMPLE_BYTES,
          );
        }
        if (++filled < this.samplesPerRecord) continue;
        record.write(this.notes[index++], notesAt, 'ascii');
        yield record;
        [record, filled] = [Buffer.alloc(record.length), 0];
      }
    }
  }

  private notesByRecord(): string[] {
    const { rateHz, sampleCount, events, gaps } = this.excerpt;
    const onset = (seconds: number): string => `+${decimal(seconds)}`;
    const recordCount = Math.ceil((this.leadIn + sampleCount) / this.samplesPerRecord);
    const notes = Array.from(
      { length: recordCount },
      (_, index) => onset(index * this.recordS) + TEXT + TEXT + END,
    );
    const add = (t: number, text: string, duration = ''): void => {
      notes[Math.min(Math.floor(t / this.recordS), recordCount - 1)] +=
        onset(t) + duration + TEXT + text + TEXT + END;
    };
    for (const { firstSample, length } of [{ firstSample: -this.leadIn, length: this.leadIn }, ...gaps]) {
      if (length > 0)
        add((this.leadIn + firstSample) / rateHz, 'No signal', DURATION + decimal(length / rateHz));
    }
    for (const event of events) {
      const text = eventText(event);
      if (text) add(this.leadIn / rateHz + event.t, text);
    }
    return notes;
  }

  private header(): string {
    const { startMs, leads, history } = this.excerpt;
    const [year, month, day, ...time] = new Date(startMs).toISOString().split(/[-T:.]/);
    const signals = [
      ...leads.map(({ name }, lead) => ({
        label: /^ECG/i.test(name) ? name : `ECG ${name}`,
        unit: 'mV',
        physicalMin: -this.rangesMv[lead],
        physicalMax: this.rangesMv[lead],
        digitalMin: -MAX_16_BIT_COUNT,
        digitalMax: MAX_16_BIT_COUNT,
        samplesPerRecord: this.samplesPerRecord,
      })),
      {
        label: 'EDF Annotations',
        physicalMin: -1,
        physicalMax: 1,
        digitalMin: MISSING_COUNT,
        digitalMax: MAX_16_BIT_COUNT,
        samplesPerRecord: this.noteBytes / SAMPLE_BYTES,
      },
    ];
    const file = {
      version: 0,
      // Code, sex, birthday and name; X is unknown.
      patient: `X X X ${history.label.trim().replace(/\s/g, '_') || 'X'}`,
      recording: `Startdate ${day}-${MONTHS[Number(month) - 1]}-${year} ${history.bed} X Wardbeat UTC`,
      startDate: `${day}.${month}.${year.slice(2)}`,
      startTime: time.slice(0, 3).join('.'),
      headerBytes: FIELDS_BYTES * (1 + signals.length),
      kind: 'EDF+C',
      recordCount: this.notes.length,
      recordS: this.recordS,
      signalCount: signals.length,
    };
    return writeFields(FILE_FIELDS, [file]) + writeFields(SIGNAL_FIELDS, signals);
  }
}

/** One count is a microvolt where that is exact, and otherwise as little as the peak allows. */
function rangeMvOf({ fitsMicrovolts, peakMv }: Lead): number {
  return fitsMicrovolts ? MICROVOLT_RANGE_MV : Math.ceil(peakMv);
}

function writeFields<Name extends string>(
  widths: Record<Name, number>,
  items: Partial<Record<Name, string | number>>[],
): string {
  return (Object.entries(widths) as [Name, number][])
    .flatMap(([name, width]) =>
      items.map((item) =>
        inAscii(String(item[name] ?? ''))
          .slice(0, width)
          .padEnd(width),
      ),
    )
    .join('');
}

/** Letters lose their accents, and other scripts become question marks. */
function inAscii(text: string): string {
  return text
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/[^ -~]/gu, '?');
}

function decimal(seconds: number): string {
  return String(Number(seconds.toFixed(6)));
}
