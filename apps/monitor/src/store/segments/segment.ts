import {
  type BeatEvent,
  type BeatShape,
  type Bed,
  type BedAddress,
  bedKey,
  type Live,
  type RhythmEvent,
  type WaveformEvent,
  type WindowEvent,
  withFewDigits,
} from '@wardbeat/protocol';
import { packEvents, type StoredEvent, unpackEvents } from './event-codec';
import { unpackWaveform, type WaveformRun } from './waveform-codec';

/** A patient's time in a bed, and in any beds before it. */
export interface Stay extends BedAddress {
  readonly stay: number;
  /** After a move or a readmission: the key that the stay began with. */
  readonly origin?: string;
}

/** Of the stay's time in this bed. */
export function placeKey(stay: Stay): string {
  return `${bedKey(stay)}/${stay.stay}`;
}

/** What its signal, snapshot and remarks are stored under, in whichever bed. */
export function stayKey(stay: Stay): string {
  return stay.origin ?? placeKey(stay);
}

export function stayOf({ ward, bed, stay, origin }: Stay): Stay {
  return { ward, bed, stay, origin };
}

/** A `PatientSnapshot` outside of any stream: it was taken at a time in epoch milliseconds. */
export interface LiveSnapshot {
  readonly takenAt: number;
  readonly bytes: Uint8Array;
}

/** What is now known of a stay's patient. Null when it is to be forgotten. */
export interface Learned extends Stay {
  readonly snapshot: LiveSnapshot | null;
}

/** Events that are rare, or dated well before they are known: rhythms, and the published methods' opinions. */
export type Finding = RhythmEvent | WindowEvent | BeatEvent;

/** About a second of one bed, packed where it was analysed. It is unpacked only for those who watch. */
export interface Segment extends Stay {
  /** Nothing in it is later than this. It rises from each segment of a stream to the next. */
  readonly endMs: number;
  readonly waveform: Uint8Array | null;
  /** Every event except alarms. */
  readonly events: string | null;
  readonly beatCount: number;
  /** The latest vitals among `events`, packed alone. */
  readonly vitals?: string;
  /** The findings among `events`. */
  readonly findings?: Finding[];
  /** These two come only when they changed. */
  readonly signal?: Bed['signal'];
  readonly shapes?: BeatShape[];
}

/** What a segment says of its bed's present state. Unlike the segment, it goes to every instance's main thread. */
export interface Reading extends Stay, Pick<Segment, 'vitals' | 'beatCount' | 'signal'> {
  /** Null for a segment without waveform. */
  readonly lastSampleAt: number | null;
}

export function readingOf({ ward, bed, stay, endMs, waveform, vitals, beatCount, signal }: Segment): Reading {
  return { ward, bed, stay, lastSampleAt: waveform && endMs, vitals, beatCount, signal };
}

/** The fields of a segment that has these events. */
export function eventFields(
  events: StoredEvent[],
): Pick<Segment, 'events' | 'beatCount' | 'vitals' | 'findings'> {
  const vitals = events.filter(({ type }) => type === 'vitals');
  const findings = events.filter((event): event is Finding => event.type === 'rhythm' || 'method' in event);
  return {
    events: events.length > 0 ? packEvents(events) : null,
    beatCount: events.length - vitals.length - findings.length,
    vitals: vitals.length > 0 ? packEvents(vitals.slice(-1)) : undefined,
    findings,
  };
}

/** Empty for a finding of the default analysis. */
export function methodOf(finding: Finding): string {
  return finding.type === 'rhythm' ? '' : (finding.method ?? '');
}

export function liveEvents({
  ward,
  bed,
  events,
}: Pick<Segment, 'ward' | 'bed' | 'events'>): Live<StoredEvent>[] {
  return events === null ? [] : unpackEvents(events).map((event) => Object.assign(event, { ward, bed }));
}

export function liveWaveform(segment: Segment): Live<WaveformEvent>[] {
  return segment.waveform ? unpackWaveform(segment.waveform).map((run) => waveformEvent(segment, run)) : [];
}

export function waveformEvent({ ward, bed }: BedAddress, run: WaveformRun): Live<WaveformEvent> {
  const leads = Object.fromEntries(
    run.leads.map((name, lead) => [name, Array.from(run.samplesMv[lead], shown)]),
  );
  return {
    type: 'waveform',
    ward,
    bed,
    t: run.t,
    end: run.endMs,
    fs: run.rateHz,
    unit: 'mV',
    leads,
    leadOff: run.leadOff,
  };
}

/** The samples from `fromMs` up to, but without, `toMs`; null when there are none. */
export function cropRun(run: WaveformRun, fromMs: number, toMs: number): WaveformRun | null {
  const { length } = run.samplesMv[0];
  const sampleMs = Math.max(1, run.endMs - run.t) / length;
  const indexAt = (ms: number): number => Math.min(length, Math.max(0, Math.ceil((ms - run.t) / sampleMs)));
  const timeAt = (index: number): number => Math.round(run.t + index * sampleMs);
  const [start, end] = [indexAt(fromMs), indexAt(toMs)];
  if (start >= end) return null;
  const samplesMv = run.samplesMv.map((lead) => lead.subarray(start, end));
  return { ...run, t: timeAt(start), endMs: timeAt(end), samplesMv };
}

function shown(sampleMv: number): number | null {
  return Number.isNaN(sampleMv) ? null : withFewDigits(sampleMv);
}
