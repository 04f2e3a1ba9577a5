import type { Judge } from '../model/judge';
import type { Step } from '../signal/step';
import type { Memo } from '../snapshot/memo';
import { ANALYSIS_RATE_HZ, TICK_S, TICK_SAMPLES } from '../ticks';
import { FibrillationVerdict, MIN_UNCLEAR_LOG_ODDS } from './fibrillation-verdict';
import { Organisation, type WideVerdict } from './organisation';
import { type Fibrillation, FIBRILLATION_S, isEstablished } from './ventricles';
import { WAVE_WINDOW_S } from './wave-features';

const VERDICT_EVERY_SAMPLES = ANALYSIS_RATE_HZ / 2;
/** Once established, its waves are seen in weaker verdicts. */
const ONGOING_LOG_ODDS = -2;
const MAX_EARLY_LAPSE_S = 1;

/** No rhythm is organised before the waves have been gone for this long. */
const MIN_LAPSE_S = 2;

/**
 * Finds ventricular fibrillation and flutter in the waveform, without regard to beats. Once it is established,
 * neither noise, a gap nor silence ends it: only an organised rhythm does.
 */
export class FibrillationDetector {
  fibrillation: Fibrillation | null = null;
  private readonly verdict: FibrillationVerdict;
  private readonly organisation = new Organisation();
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

  /** It has no waves, or has rests between its complexes. */
  get isQuiet(): boolean {
    return this.verdict.isQuiet;
  }

  update(step: Step, isLive: boolean, wide: WideVerdict): void {
    const known = isEstablished(this.fibrillation) ? this.fibrillation : null;
    if (!isLive) this.blindUntilS = step.endS;
    if (known) for (const complex of step.complexes) this.organisation.add(complex);
    // Ordinary rhythm is looked at half as often.
    const everySamples = this.fibrillation ? VERDICT_EVERY_SAMPLES : 2 * VERDICT_EVERY_SAMPLES;
    if ((step.endSample % everySamples !== 0 && !step.last) || step.endS - this.startS < WAVE_WINDOW_S)
      return;

    const { verdict, fibrillation } = this;
    const endSample = step.last ? step.endSample - TICK_SAMPLES : step.endSample;
    const isCalm = !fibrillation && step.ventricles.isConducted && !wide.isSuspect;
    if (isCalm && verdict.takeAtAGlance(step.leads, endSample)) return;
    verdict.take(step.leads, endSample, known !== null);
    if (verdict.logOdds > (known && known.sight !== 'quiet' ? ONGOING_LOG_ODDS : 0))
      return this.seeWaves(step);
    if (!fibrillation) return;
    const lapseS = step.endS - (fibrillation.onsetS + fibrillation.durationS);
    const isOrganised = lapseS >= MIN_LAPSE_S && this.organisation.suffices(lapseS, wide);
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

  private seeWaves({ endS: nowS, chosenLeads }: Step): void {
    const onsetS = this.fibrillation?.onsetS ?? nowS - WAVE_WINDOW_S;
    const { wavesPerMinute } = this.verdict;
    this.fibrillation = { onsetS, durationS: nowS - onsetS, wavesPerMinute, sight: 'waves' };
    if (this.verdict.logOdds > 0) this.organisation.restart(chosenLeads[0].floor);
  }
}
