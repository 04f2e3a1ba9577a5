import type { BeatEvent, WaveformEvent } from '@wardbeat/protocol';
import { DisplayFilter } from './display-filter';

export interface TimeSpan {
  fromMs: number;
  toMs: number;
}

/** Evenly spaced samples of one lead. NaN is a missing sample. */
export interface Run {
  startMs: number;
  stepMs: number;
  samplesMv: Float32Array;
}

interface Segment extends TimeSpan {
  rateHz: number;
  leads: readonly string[];
  rawMv: Float32Array[];
  filteredMv: Float32Array[];
}

/** Times are rounded, so neighbours meet only this closely. It is two samples at the lowest rate. */
export const JOIN_TOLERANCE_MS = 20;

/** A stretch of one bed's signal with its beats, live or stored, on the monitor's time axis. */
export class Waveform {
  private segments: Segment[] = [];
  private beats: BeatEvent[] = [];
  private filters: DisplayFilter[] = [];

  static of(chunks: readonly WaveformEvent[], beats: readonly BeatEvent[]): Waveform {
    const waveform = new Waveform();
    for (const chunk of chunks) waveform.append(chunk);
    for (const beat of beats) waveform.addBeat(beat);
    return waveform;
  }

  /** What is held, gaps included; null while it is empty. */
  get span(): TimeSpan | null {
    const last = this.segments.at(-1);
    return last ? { fromMs: this.segments[0].fromMs, toMs: last.toMs } : null;
  }

  /** The leads of the newest signal. */
  get leads(): readonly string[] {
    return this.segments.at(-1)?.leads ?? [];
  }

  /** A chunk that starts before the end replaces what it overlaps, and all after it. */
  append({ t, end, fs: rateHz, leads: samplesByLead, leadOff }: WaveformEvent): void {
    const leads = Object.keys(samplesByLead);
    const kept = this.segments.findLastIndex(({ toMs }) => toMs <= t + JOIN_TOLERANCE_MS);
    this.segments.length = kept + 1;
    if (!this.continuesWith(t, rateHz, leads)) this.filters = leads.map(() => new DisplayFilter(rateHz));
    const rawMv = leads.map((lead) => Float32Array.from(samplesByLead[lead], (mv) => mv ?? NaN));
    // A loose electrode gives a flat line, which must not look like asystole.
    const filteredMv = rawMv.map((lead, index) =>
      this.filters[index].apply(leadOff ? lead.map(() => NaN) : lead),
    );
    this.segments.push({ fromMs: t, toMs: end, rateHz, leads, rawMv, filteredMv });
  }

  addBeat(beat: BeatEvent): void {
    const before = this.beats.findLastIndex(({ t }) => t <= beat.t);
    if (this.beats[before]?.t !== beat.t) this.beats.splice(before + 1, 0, beat);
  }

  dropBefore(timeMs: number): void {
    while (this.segments[0]?.toMs < timeMs) this.segments.shift();
    while (this.beats[0]?.t < timeMs) this.beats.shift();
  }

  runs(lead: string, { fromMs, toMs }: TimeSpan, filtered: boolean): Run[] {
    const runs: Run[] = [];
    for (const segment of this.segments) {
      if (segment.toMs <= fromMs || segment.fromMs >= toMs) continue;
      const samplesMv = (filtered ? segment.filteredMv : segment.rawMv)[segment.leads.indexOf(lead)];
      if (!samplesMv) continue;
      const stepMs = (segment.toMs - segment.fromMs) / samplesMv.length;
      const first = Math.max(0, Math.floor((fromMs - segment.fromMs) / stepMs));
      const end = Math.ceil((toMs - segment.fromMs) / stepMs) + 1;
      const startMs = segment.fromMs + first * stepMs;
      runs.push({ startMs, stepMs, samplesMv: samplesMv.subarray(first, end) });
    }
    return runs;
  }

  leadsWithin({ fromMs, toMs }: TimeSpan): string[] {
    const within = this.segments.filter((segment) => segment.toMs > fromMs && segment.fromMs < toMs);
    return [...new Set(within.flatMap(({ leads }) => leads))];
  }

  beatsWithin({ fromMs, toMs }: TimeSpan): BeatEvent[] {
    return this.beats.filter(({ t }) => t >= fromMs && t < toMs);
  }

  /** A copy that later signal does not change. */
  snapshot(): Waveform {
    const copy = new Waveform();
    copy.segments = [...this.segments];
    copy.beats = [...this.beats];
    return copy;
  }

  private continuesWith(startMs: number, rateHz: number, leads: readonly string[]): boolean {
    const last = this.segments.at(-1);
    if (!last || startMs - last.toMs > JOIN_TOLERANCE_MS) return false;
    return last.rateHz === rateHz && last.leads.join() === leads.join();
  }
}
