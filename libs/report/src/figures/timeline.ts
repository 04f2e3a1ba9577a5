import { SECOND_MS, type TimeSpan } from '@wardbeat/display';
import type { AlarmKind, BeatClass, Rhythm } from '@wardbeat/protocol';
import { type Findings, spanOfAlarm } from './findings';
import { overlapping, union, within, without } from './spans';

/** A beat's `rr` goes by its device's stated rate, and its time by the true one. */
const RR_TOLERANCE = 0.1;
const BLIND_KINDS: readonly AlarmKind[] = ['no-signal', 'lead-off', 'bad-rate'];
const BEATLESS_KINDS: readonly AlarmKind[] = ['asystole', 'vfib', 'vtach'];

/** From one beat to the next, with readable signal all the way and no fibrillation between them. */
export interface Interval extends TimeSpan {
  opening: BeatClass;
  closing: BeatClass;
}

/** When the signal could be read, and what it showed. All figures come from this. */
export class Timeline {
  /** Between beats that follow each other, and in lethal rhythms. A rhythm's name alone outlasts a gap. */
  readonly readable: TimeSpan[];
  readonly intervals: Interval[] = [];
  private readonly named = new Map<Rhythm, TimeSpan[]>();

  constructor(readonly findings: Findings) {
    const { span, beats, rhythms } = findings;
    rhythms.forEach(({ t, rhythm }, index) => {
      if (!this.named.has(rhythm)) this.named.set(rhythm, []);
      this.named.get(rhythm)?.push({ fromMs: t, toMs: rhythms[index + 1]?.t ?? span.toMs });
    });
    const blind = union([...(this.named.get('noise') ?? []), ...this.alarmed(BLIND_KINDS)]);
    const unmeasured = union([...blind, ...(this.named.get('vfib') ?? [])]);
    const linked: TimeSpan[] = [];
    for (let index = 1; index < beats.length; index++) {
      const [before, { t, rr, class: closing }] = [beats[index - 1], beats[index]];
      if (rr === null || Math.abs((t - before.t) / (rr * SECOND_MS) - 1) > RR_TOLERANCE) continue;
      const interval = { fromMs: before.t, toMs: t, opening: before.class, closing };
      linked.push(interval);
      if (overlapping(unmeasured, interval).length === 0) this.intervals.push(interval);
    }
    this.readable = without(union([...linked, ...this.alarmed(BEATLESS_KINDS)]), blind);
  }

  get rhythms(): Rhythm[] {
    return [...this.named.keys()];
  }

  /** From each onset of these rhythms to the next other one, across any gaps. */
  episodesOf(...rhythms: Rhythm[]): TimeSpan[] {
    return within(union(rhythms.flatMap((rhythm) => this.named.get(rhythm) ?? [])), this.findings.span);
  }

  readableIn(spans: readonly TimeSpan[]): TimeSpan[] {
    return spans.flatMap((span) => within(this.readable, span));
  }

  private alarmed(kinds: readonly AlarmKind[]): TimeSpan[] {
    const { alarms, span } = this.findings;
    return alarms.filter(({ kind }) => kinds.includes(kind)).map((alarm) => spanOfAlarm(alarm, span));
  }
}
