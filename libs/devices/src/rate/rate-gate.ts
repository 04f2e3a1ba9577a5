import {
  type AlarmEvent,
  type AlarmKind,
  type AnalysisEvent,
  MIN_RATE_HZ,
  type VitalsEvent,
} from '@wardbeat/protocol';
import { isNear, type RateJudge, type RateStatus } from './rate-judge';

/** These still mean what they say when the true rate is between these multiples of the stated one. */
const LETHAL_RATIOS: Partial<Record<AlarmKind, [number, number]>> = {
  asystole: [0.45, 2.2],
  vfib: [0.7, 1.45],
  vtach: [0.7, 1.45],
};
const USUAL_RATES_HZ = [100, 125, 128, 130, 200, 250, 256, 300, 360, 400, 500, 512, 860, 1000, 1024, 2000];
/** How near a usual rate must be to be named. A gateway that sleeps between frames makes arrival a little slow. */
const USUAL_WITHIN = { byTime: 0.01, byArrival: 0.04 };
const MAX_HELD_ALARMS = 256;

/**
 * Stands between one stream's analysis and its listeners, and lets nothing pass that rests on a wrong rate. While
 * the rate is in doubt, numbers are blank and alarms wait. Once it is wrong they are dropped, and `bad-rate` is raised.
 */
export class RateGate {
  /** The rate is right again, but the analysis has learned from the wrong one and must start anew. */
  isSpent = false;
  private status: RateStatus = 'untested';
  private wasWrong = false;
  private hidesGaps = false;
  private held: AlarmEvent[] = [];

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
    const { status } = this.judge;
    if (status === this.status) return;
    const wasOpen = this.isOpen;
    this.status = status;
    if (status === 'wrong') return this.condemn(t);
    if (this.isRaised && (this.wasWrong || status === 'right')) {
      this.emit(this.alarm('cleared', t));
      [this.isRaised, this.isSpent] = [false, this.wasWrong];
    }
    if (!wasOpen && this.isOpen) this.held.splice(0).forEach(this.emit);
  }

  pass(event: AnalysisEvent): void {
    if (this.isAboutFalseGaps(event)) return;
    if (this.isOpen) this.emit(event);
    else if (event.type === 'vitals') this.emit(blank(event));
    else if (event.type !== 'alarm') {
      if (!this.wasWrong) this.emit(event);
    } else if (this.holdsAnyway(event)) this.emit(event);
    else if (!this.wasWrong && this.held.length < MAX_HELD_ALARMS) this.held.push(event);
  }

  /** A device that is too slow seems to leave a gap after each frame. True silence is timed by the clock. */
  private isAboutFalseGaps(event: AnalysisEvent): boolean {
    if (event.type !== 'alarm' || event.kind !== 'no-signal') return false;
    if (event.state === 'raised') this.hidesGaps = !this.isOpen;
    return this.hidesGaps;
  }

  private holdsAnyway({ kind, priority }: AlarmEvent): boolean {
    const [least, most] = LETHAL_RATIOS[kind] ?? [NaN, NaN];
    const { ratio } = this.judge.evidence;
    const isNext = !this.held.some((earlier) => earlier.kind === kind);
    return priority === 'technical' || (ratio >= least && ratio <= most && isNext);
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
