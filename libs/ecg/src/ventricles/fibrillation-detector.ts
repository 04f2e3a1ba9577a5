import type { Complex } from '../detection/complex';
import type { Judge } from '../model/judge';
import type { Step } from '../signal/step';
import type { Memo } from '../snapshot/memo';
import { ANALYSIS_RATE_HZ, TICK_S, TICK_SAMPLES } from '../ticks';
import { FibrillationVerdict, MIN_UNCLEAR_LOG_ODDS } from './fibrillation-verdict';
import { type Fibrillation, FIBRILLATION_S, isEstablished } from './ventricles';
import { WAVE_WINDOW_S } from './wave-features';
import type { WideRhythmDetector } from './wide-rhythm-detector';

const VERDICT_EVERY_SAMPLES = ANALYSIS_RATE_HZ / 2;
/** Once established, its waves are seen in weaker verdicts. */
const ONGOING_LOG_ODDS = -2;
const MAX_EARLY_LAPSE_S = 1;

/** An organised rhythm is this many complexes of shapes that recur, over at least this long without waves. */
const ORGANISED_COMPLEXES = 3;
const ORGANISED_WIDE_COMPLEXES = 8;
const ORGANISED_S = 2;
const REMEMBERED_SHAPES = 4;

/**
 * Finds ventricular fibrillation and flutter in the waveform, without regard to beats. Once it is established,
 * neither noise, a gap nor silence ends it: only an organised rhythm does.
 */
export class FibrillationDetector {
  fibrillation: Fibrillation | null = null;
  private readonly verdict: FibrillationVerdict;
  /** Since the waves were last seen. */
  private readonly shapeIds: number[] = [];
  private organised = 0;
  private blindUntilS = -Infinity;

  constructor(
    judge: Judge,
    private readonly startS: number,
  ) {
    this.verdict = new FibrillationVerdict(judge);
  }

  /** The latest signal is not far from fibrillation or flutter. */
  get isWavy(): boolean {
    return this.verdict.logOdds > MIN_UNCLEAR_LOG_ODDS;
  }

  update(step: Step, isLive: boolean, wide: Pick<WideRhythmDetector, 'isSuspect' | 'rhythm'>): void {
    const known = isEstablished(this.fibrillation) ? this.fibrillation : null;
    if (!isLive) this.blindUntilS = step.endS;
    if (known) for (const complex of step.complexes) this.count(complex);
    // Ordinary rhythm is looked at half as often.
    const everySamples = this.fibrillation ? VERDICT_EVERY_SAMPLES : 2 * VERDICT_EVERY_SAMPLES;
    if ((step.endSample % everySamples !== 0 && !step.last) || step.endS - this.startS < WAVE_WINDOW_S)
      return;

    const { verdict, fibrillation } = this;
    verdict.take(step.leads, step.last ? step.endSample - TICK_SAMPLES : step.endSample, known !== null);
    if (verdict.logOdds > (known && known.sight !== 'quiet' ? ONGOING_LOG_ODDS : 0))
      return this.seeWaves(step.endS);
    if (!fibrillation) return;
    const lapseS = step.endS - (fibrillation.onsetS + fibrillation.durationS);
    // Wide complexes end it only as a rhythm that has its own alarm.
    const needed = !wide.isSuspect ? ORGANISED_COMPLEXES : wide.rhythm ? ORGANISED_WIDE_COMPLEXES : Infinity;
    const isOrganised = this.organised >= needed && lapseS >= ORGANISED_S;
    if (known ? isOrganised : lapseS >= MAX_EARLY_LAPSE_S) {
      this.fibrillation = null;
    } else if (known) {
      // The window still holds the gap.
      const isQuiet = verdict.isQuiet && step.endS - this.blindUntilS > TICK_S;
      this.fibrillation = { ...known, sight: isQuiet ? 'quiet' : 'unclear' };
    }
  }

  remember(memo: Memo): void {
    const known = isEstablished(this.fibrillation) ? this.fibrillation : null;
    if (!memo.flag(known !== null)) return;
    // A snapshot can be younger than the signal that is played to it.
    const onsetS = Math.min(memo.time(known?.onsetS ?? 0), this.startS - FIBRILLATION_S);
    this.fibrillation ??= { onsetS, durationS: FIBRILLATION_S, wavesPerMinute: 0, sight: 'unclear' };
  }

  private seeWaves(nowS: number): void {
    const onsetS = this.fibrillation?.onsetS ?? nowS - WAVE_WINDOW_S;
    const { wavesPerMinute } = this.verdict;
    this.fibrillation = { onsetS, durationS: nowS - onsetS, wavesPerMinute, sight: 'waves' };
    this.organised = this.shapeIds.length = 0;
  }

  private count({ shape }: Complex): void {
    const recurs = shape.isNormal || this.shapeIds.includes(shape.id);
    this.organised = Math.max(0, this.organised + (recurs ? 1 : -1));
    if (this.shapeIds.push(shape.id) > REMEMBERED_SHAPES) this.shapeIds.shift();
  }
}
