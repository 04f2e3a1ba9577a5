import {
  type AlarmEvent,
  type AlarmKind,
  type AnalysisEvent,
  MIN_RATE_HZ,
  type VitalsEvent,
} from '@wardbeat/protocol';
import { isNear, type RateJudge, type RateStatus } from './rate-judge';

/** These still mean what they say when the true rate is at least this multiple of the stated one. */
const LETHAL_RATIOS: Partial<Record<AlarmKind, number>> = { asystole: 0.45, vfib: 0.7, vtach: 0.7 };
/** Past this multiple, a sound rhythm can be stretched into a lethal one. */
const MAX_LETHAL_RATIO = 2.2;
const USUAL_RATES_HZ = [100, 125, 128, 130, 200, 250, 256, 300, 360, 400, 500, 512, 860, 1000, 1024, 2000];
/** How near a usual rate must be to be named. A gateway that sleeps between frames makes arrival a little slow. */
const USUAL_WITHIN = { byTime: 0.01, byArrival: 0.04 };
const MAX_HELD_ALARMS = 256;

/**
 * Stands between one stream's analysis and its listeners, and lets nothing pass that rests on a wrong rate. While
 * the rate is in doubt, numbers are blank and alarms wait, but for lethal ones. Once it is wrong they are dropped, and
 * `bad-rate` is raised.
 */
export class RateGate {
  /** The rate is right again, but the analysis has learned from the wrong one and must start anew. */
  isSpent = false;
  private status: RateStatus = 'untested';
  private wasWrong = false;
  private hidesGaps = false;
  private held: AlarmEvent[] = [];
  /** The lethal conditions whose beginning was held or dropped. Their ends go the same way. */
  private readonly untold = new Set<AlarmKind>();
  /** An asystole that is announced after all if no beat comes until it is as long at the true rate. */
  private stretched?: { event: AlarmEvent; dueS: number };

  /** `isRaised` says that an earlier stream left `bad-rate` open. Times are the stream's. */
  constructor(
    private readonly judge: RateJudge,
    private readonly emit: (event: AnalysisEvent) => void,
    private isRaised = false,
  ) {}

  /** Whether what the analysis now finds and learns can be believed. */
  get isOpen(): boolean {
    return this.status !== 'doubtful' && !this.isRaised && !this.wasWrong;
  }

  /** Called after each frame is heard and before it is analysed, with the time that the analysis has reached. */
  review(t: number): void {
    if (this.stretched && t >= this.stretched.dueS) this.announce(this.stretched.event, t);
    const { status } = this.judge;
    if (status === this.status) return;
    const wasOpen = this.isOpen;
    this.status = status;
    if (status === 'wrong') return this.condemn(t);
    if (this.isRaised && (this.wasWrong || status === 'right')) {
      this.emit(this.alarm('cleared', t));
      [this.isRaised, this.isSpent] = [false, this.wasWrong];
    }
    if (wasOpen || !this.isOpen) return;
    this.stretched = undefined;
    this.untold.clear();
    this.held.splice(0).forEach(this.emit);
  }

  pass(event: AnalysisEvent): void {
    if (this.isAboutFalseGaps(event)) return;
    if (this.isOpen) this.emit(event);
    else if (event.type === 'vitals') this.emit(blank(event));
    else if (event.type !== 'alarm') {
      if (event.type === 'beat' && this.stretched && event.t > this.stretched.event.onset)
        this.stretched = undefined;
      if (!this.wasWrong) this.emit(event);
    } else if (this.holdsAnyway(event)) this.announce(event, event.t);
    else this.hold(event);
  }

  private announce(event: AlarmEvent, t: number): void {
    if (event.kind === 'asystole') this.stretched = undefined;
    // What was held of an earlier episode would end this one.
    if (this.untold.delete(event.kind)) this.held = this.held.filter(({ kind }) => kind !== event.kind);
    this.emit({ ...event, t });
  }

  private hold(event: AlarmEvent): void {
    const { kind, state, t, onset } = event;
    const { ratio } = this.judge.evidence;
    if (kind in LETHAL_RATIOS) this.untold.add(kind);
    if (kind === 'asystole') {
      const isStretched = state === 'raised' && ratio > MAX_LETHAL_RATIO;
      this.stretched = isStretched
        ? { event, dueS: onset + ratio * Number(event.evidence.limitS ?? t - onset) }
        : undefined;
    }
    if (!this.wasWrong && this.held.length < MAX_HELD_ALARMS) this.held.push(event);
  }

  /** A device that is too slow seems to leave a gap after each frame. True silence is timed by the clock. */
  private isAboutFalseGaps(event: AnalysisEvent): boolean {
    if (event.type !== 'alarm' || event.kind !== 'no-signal') return false;
    if (event.state === 'raised') this.hidesGaps = !this.isOpen;
    return this.hidesGaps;
  }

  private holdsAnyway({ kind, priority, state }: AlarmEvent): boolean {
    const least = LETHAL_RATIOS[kind];
    if (least === undefined) return priority === 'technical';
    if (state !== 'raised') return !this.untold.has(kind);
    const { ratio, byTime } = this.judge.evidence;
    // Without a `t` this may be a replay, whose rhythms are true.
    if (ratio > MAX_LETHAL_RATIO) return kind !== 'asystole' && Number.isNaN(byTime);
    // A device that seems slow may just be behind a slow link, above all one that has been right.
    return ratio >= least || !this.wasWrong || (this.judge.wasRight && Number.isNaN(byTime));
  }

  private condemn(t: number): void {
    this.held = [];
    this.emit({ type: 'rhythm', t, rhythm: 'unknown' });
    if (!this.isRaised) this.emit({ ...this.alarm('raised', t), ...this.explain() });
    this.isRaised = this.wasWrong = true;
  }

  private alarm(state: AlarmEvent['state'], t: number): AlarmEvent {
    return {
      type: 'alarm',
      kind: 'bad-rate',
      priority: 'technical',
      state,
      t,
      onset: t,
      reason: '',
      evidence: {},
    };
  }

  private explain(): Pick<AlarmEvent, 'reason' | 'evidence'> {
    const { statedHz, evidence } = this.judge;
    const inHz = (ratio: number): number =>
      Number((ratio * statedHz).toPrecision(ratio * statedHz < 1000 ? 3 : 4));
    const distance = (hz: number): number => Math.abs(hz - evidence.ratio * statedHz);
    const [usualHz] = USUAL_RATES_HZ.toSorted((a, b) => distance(a) - distance(b));
    const within = isNear(evidence.byTime, evidence.ratio, USUAL_WITHIN.byTime) ? 'byTime' : 'byArrival';
    const trueHz = isNear(inHz(evidence.ratio), usualHz, USUAL_WITHIN[within])
      ? usualHz
      : inHz(evidence.ratio);
    const measures = [
      { name: 'byTimeHz', words: 'by t', hz: inHz(evidence.byTime) },
      { name: 'byArrivalHz', words: 'by arrival', hz: inHz(evidence.byArrival) },
    ].filter(({ hz }) => hz > 0 && hz < Infinity);
    const cure =
      trueHz >= MIN_RATE_HZ
        ? `Set fs to ${trueHz} in the frames or the profile`
        : `Make it sample at ${statedHz} Hz; the analysis needs at least ${MIN_RATE_HZ}`;
    const shown = measures.map(({ words, hz }) => `${hz} ${words}`).join(', ');
    return {
      reason: `The device samples at about ${trueHz} Hz (${shown}), but fs is ${statedHz} Hz. ${cure}`,
      evidence: { statedHz, trueHz, ...Object.fromEntries(measures.map(({ name, hz }) => [name, hz])) },
    };
  }
}

/** Only the signal's quality owes nothing to the rate. */
function blank(vitals: VitalsEvent): VitalsEvent {
  const blanks = Object.entries(vitals).map(([name, value]) => [
    name,
    value && typeof value === 'object' ? {} : null,
  ]);
  return {
    ...(Object.fromEntries(blanks) as VitalsEvent),
    type: 'vitals',
    t: vitals.t,
    quality: vitals.quality,
  };
}
