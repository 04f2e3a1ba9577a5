import type { RhythmEvent } from '@wardbeat/protocol';
import { type StoredEvent, unpackEvents } from '../../store/segments/event-codec';
import { cropRun, eventFields, type Segment } from '../../store/segments/segment';
import { packWaveform, unpackWaveform } from '../../store/segments/waveform-codec';
import type { Phase } from './phase';
import type { StoredEnd } from './stored-end';

type RegularEvent = Exclude<StoredEvent, RhythmEvent>;

/** Two beats are at least 200 ms apart, and two analyses place the same beat within far less than this. */
const SAME_BEAT_MS = 150;
const SAME_VITALS_MS = 500;
/** What the last owner had not yet decided lies within this time before the last sample that it stored. */
const UNDECIDED_MS = 5000;
/** Segments that hold only events end a millisecond after the one before. */
const SEGMENT_KEY_GAP_MS = 10;

/** Cuts from one stay's replayed segments the samples and events that the store already has. */
export class SignalSplice {
  private readonly storedUntilMs: number;
  /** The time of the last stored event of each type and method. */
  private readonly storedEventsMs: Map<string, number>;
  private lastEndMs: number;
  private storedRhythm?: RhythmEvent;
  private foundRhythm?: RhythmEvent;
  private foundBefore?: RhythmEvent;

  constructor({ lastSampleAt, rhythm, events }: StoredEnd) {
    this.storedUntilMs = lastSampleAt ?? -Infinity;
    this.lastEndMs = this.storedUntilMs + SEGMENT_KEY_GAP_MS;
    this.storedRhythm = rhythm;
    this.storedEventsMs = new Map(events.map((event) => [kindOf(event), event.t]));
  }

  /** Null when nothing in the segment is new. */
  keepNew(segment: Segment, phase: Phase): Segment | null {
    const rhythms = segment.findings?.filter((finding) => finding.type === 'rhythm') ?? [];
    for (const rhythm of rhythms) [this.foundBefore, this.foundRhythm] = [this.foundRhythm, rhythm];
    if (phase === 'replay' && segment.endMs < this.storedUntilMs - UNDECIDED_MS) return null;

    const regular = unpackEvents(segment.events ?? '[]').filter((event) => event.type !== 'rhythm');
    const events = [...regular.filter((event) => this.isNew(event)), ...this.newRhythm(phase)];
    const waveform = this.newWaveform(segment);
    if (events.length === 0 && !waveform) return null;
    // The store knows a segment by its end, and would take one with the same end for a repeat.
    this.lastEndMs = Math.max(segment.endMs, this.lastEndMs + 1);
    return { ...segment, endMs: this.lastEndMs, waveform, ...eventFields(events) };
  }

  private newWaveform({ waveform }: Segment): Uint8Array | null {
    const runs = (waveform ? unpackWaveform(waveform) : []).flatMap((run) => {
      const halfSampleMs = 500 / run.rateHz;
      return cropRun(run, this.storedUntilMs - halfSampleMs, Infinity) ?? [];
    });
    return runs.length > 0 ? packWaveform(runs) : null;
  }

  /** A rhythm is dated by its onset. One that began before the stored one may only be late to change. */
  private newRhythm(phase: Phase): RhythmEvent[] {
    const { foundRhythm: found, storedRhythm: stored } = this;
    if (!found || found.rhythm === stored?.rhythm || phase === 'replay') return [];
    // An analysis that has only just started may not know yet what the last one did, so that waits for what follows.
    if (found.rhythm === 'unknown' && stored && phase === 'grace') return [];
    // The rhythm that follows `unknown` is dated back to its onset, and takes its place in the store.
    if (stored?.rhythm === 'unknown' && Math.abs(found.t - stored.t) <= SAME_BEAT_MS) {
      this.storedRhythm = { ...found, t: stored.t };
      return [this.storedRhythm];
    }
    const earliestMs = (stored?.t ?? -Infinity) + 1;
    if (found.t < earliestMs && phase === 'grace') return [];
    const { foundBefore: before } = this;
    const hasWaited =
      before?.rhythm === 'unknown' && before.t > earliestMs + SAME_BEAT_MS && before.t < found.t;
    this.storedRhythm = { ...found, t: Math.max(found.t, earliestMs) };
    return hasWaited && stored?.rhythm !== 'unknown' ? [before, this.storedRhythm] : [this.storedRhythm];
  }

  private isNew(event: RegularEvent): boolean {
    return event.t > (this.storedEventsMs.get(kindOf(event)) ?? -Infinity) + toleranceMs(event);
  }
}

function kindOf(event: StoredEvent): string {
  return 'method' in event && event.method ? `${event.type} ${event.method}` : event.type;
}

function toleranceMs(event: RegularEvent): number {
  if (event.type === 'window') return (event.duration * 1000) / 2;
  return event.type === 'beat' ? SAME_BEAT_MS : SAME_VITALS_MS;
}
