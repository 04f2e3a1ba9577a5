import { InputError } from '@wardbeat/protocol';
import { pickPart } from '../pick-part';
import { type Chunk, CHUNK_SAMPLES, type Opening, type SignalFile, type WantedSignal } from '../signal-file';
import { mvPerUnit } from '../units';
import { DigitReader } from './digits';
import { indexSeries, type Stretch } from './series';
import { XmlFile } from './xml-file';

/** A stretch on the recording's grid of samples. */
type Placed = Stretch & { first: number; end: number };

const MAX_SERIES_S = 31 * 86_400;

export function countAecgRecordings(path: string): number {
  return indexSeries(new XmlFile(path)).length;
}

/** Each series is a recording. A lead is missing where none of its sets covers the time. */
export function openAecg(path: string, { part }: Opening): SignalFile {
  const xml = new XmlFile(path);
  const series = indexSeries(xml);
  const stretches = series[pickPart(series.length, part)];
  const { rateHz } = stretches[0];
  if (stretches.some((stretch) => stretch.rateHz !== rateHz)) {
    throw new InputError('the sequence sets of the series differ in their sampling rates');
  }
  const leads = placeByLead(stretches);
  const durationS = Math.max(...leads.flat().map(({ end }) => end)) / rateHz;
  if (durationS > MAX_SERIES_S) throw new InputError('the times of the series span over 31 days');

  return {
    signals: leads.map(([{ lead, unit }]) => ({ name: lead, unit, rateHz, sensor: 'ECG' })),
    durationS,
    *chunks(wanted: readonly WantedSignal[]): Iterable<Chunk> {
      const readers = wanted.map(({ index, scale }) => new LeadReader(xml, leads[index], scale));
      const nextStored = (from: number): number => Math.min(...readers.map((each) => each.nextStored(from)));
      for (let first = nextStored(0); first < Infinity;) {
        const end = Math.min(first + CHUNK_SAMPLES, Math.max(...readers.map((each) => each.endOfRun(first))));
        yield { startS: first / rateHz, samples: readers.map((each) => each.read(first, end)) };
        first = nextStored(end);
      }
    },
  };
}

/** A page of twelve leads has lead II twice, and the rhythm strip is the one to keep. */
function placeByLead(stretches: Stretch[]): Placed[][] {
  const leads = new Map<string, Placed[]>(stretches.map(({ lead }) => [lead, []]));
  const placed = stretches.map((stretch) => {
    const first = Math.round(stretch.startS * stretch.rateHz);
    return { ...stretch, first, end: first + stretch.length };
  });
  for (const stretch of placed.sort((a, b) => a.first - b.first || b.end - a.end)) {
    const kept = leads.get(stretch.lead) ?? [];
    if (stretch.end > (kept.at(-1)?.end ?? 0)) kept.push(stretch);
  }
  return [...leads.values()];
}

class LeadReader {
  private index = 0;
  private digits?: DigitReader;
  /** The sample that `digits` gives next. */
  private nextDigit = 0;

  constructor(
    private readonly xml: XmlFile,
    private readonly stretches: Placed[],
    private readonly scale: number,
  ) {}

  nextStored(from: number): number {
    return Math.max(from, this.stretches.at(this.index)?.first ?? Infinity);
  }

  endOfRun(from: number): number {
    return this.nextStored(from) === from ? this.stretches[this.index].end : from;
  }

  read(first: number, end: number): Float32Array {
    const samples = new Float32Array(end - first).fill(NaN);
    for (; this.nextStored(first) < end; this.index++, this.digits = undefined) {
      const stretch = this.stretches[this.index];
      if (!this.digits) this.nextDigit = stretch.first;
      this.digits ??= new DigitReader(this.xml, stretch.digits);
      const scale = (this.scale * (mvPerUnit(stretch.unit) ?? 1)) / (mvPerUnit(this.stretches[0].unit) ?? 1);
      for (; this.nextDigit < Math.min(end, stretch.end); this.nextDigit++) {
        const value = (stretch.origin + stretch.scale * this.digits.read()) * scale;
        if (this.nextDigit >= first) samples[this.nextDigit - first] = value;
      }
      if (stretch.end > end) break;
    }
    return samples;
  }
}
