import { NamedFeatureRow } from '../../model/feature-row';
import { clamp } from '../../numbers';
import { ANALYSIS_RATE_HZ, type BeatTick, type Lead, TICK_SAMPLES } from '../../ticks';
import type { Judge } from '../rhythm-model';
import type { Fibrillation } from '../rhythm-tick';
import { showsSeparateComplexes } from './first-look';
import { withoutPacingSpikes } from './pacing-spikes';
import { describeWaves, WAVE_WINDOW_S, WAVE_WINDOW_SAMPLES } from './wave-features';

/** From this length on it is the rhythm, whatever a bed's alarm limit is. */
export const FIBRILLATION_S = 4;

const VERDICT_EVERY_SAMPLES = ANALYSIS_RATE_HZ / 2;
/** Smaller or slower waves are the hiss and drift of a lead that has nothing to say. */
const MIN_RMS_MV = 0.02;
const MIN_WAVES_PER_MINUTE = 70;
/** Beyond this the waves are drowned in noise. */
const MAX_FINE_SHARE = 1.6;
/** One lead's say is limited, so that the others can overrule it. */
const MAX_LEAD_LOG_ODDS = 6;
/** A lead without clear complexes may only be a bad lead, so it says less against. */
const MIN_UNCLEAR_LOG_ODDS = -3;
/** Once established, an episode goes on through weaker verdicts, and through short lapses. */
const ONGOING_LOG_ODDS = -2;
const MAX_LAPSE_S = 2;
const MAX_EARLY_LAPSE_S = 1;

/** It is filled and judged in one go, so all patients share it. */
const row = new NamedFeatureRow();

/** Finds ventricular fibrillation and flutter in the waveform of every live lead, without regard to beats. */
export class FibrillationDetector {
  fibrillation: Fibrillation | null = null;
  private wavesPerMinute = 0;

  constructor(private readonly judge: Judge) {}

  update(step: BeatTick): void {
    // Ordinary rhythm is looked at half as often.
    const everySamples = this.fibrillation ? VERDICT_EVERY_SAMPLES : 2 * VERDICT_EVERY_SAMPLES;
    if (step.endSample % everySamples !== 0 && !step.last) return;
    const logOdds = step.endS < WAVE_WINDOW_S ? -Infinity : this.logOddsOf(step);
    const { fibrillation, wavesPerMinute } = this;
    const isEstablished = (fibrillation?.durationS ?? 0) >= FIBRILLATION_S;
    if (logOdds > (isEstablished ? ONGOING_LOG_ODDS : 0)) {
      const onsetS = fibrillation?.onsetS ?? step.endS - WAVE_WINDOW_S;
      this.fibrillation = { onsetS, durationS: step.endS - onsetS, wavesPerMinute };
    } else if (fibrillation) {
      const lapseS = step.endS - (fibrillation.onsetS + fibrillation.durationS);
      if (lapseS >= (isEstablished ? MAX_LAPSE_S : MAX_EARLY_LAPSE_S)) this.fibrillation = null;
    }
  }

  /** The mean over the live leads: fibrillation shows on all of them, and artefact seldom does. */
  private logOddsOf(step: BeatTick): number {
    const endSample = step.last ? step.endSample - TICK_SAMPLES : step.endSample;
    let sum = 0;
    let count = 0;
    for (const lead of step.leads) {
      const logOdds = this.leadLogOdds(lead, endSample);
      if (logOdds === null) continue;
      sum += logOdds;
      count++;
    }
    return count === 0 ? -Infinity : sum / count;
  }

  private leadLogOdds(lead: Lead, endSample: number): number | null {
    if (lead.state === 'off' || lead.state === 'missing') return null;
    if (showsSeparateComplexes(lead, endSample)) return -MAX_LEAD_LOG_ODDS;
    const ring = withoutPacingSpikes(lead, endSample - WAVE_WINDOW_SAMPLES, endSample);
    if (ring !== lead && showsSeparateComplexes(ring, endSample)) return -MAX_LEAD_LOG_ODDS;
    row.clear();
    const { rmsMv, perMinute, fineShare } = describeWaves(ring, endSample, row);
    if (rmsMv < MIN_RMS_MV || perMinute < MIN_WAVES_PER_MINUTE || fineShare > MAX_FINE_SHARE) return null;
    const logOdds = this.judge(row, endSample / ANALYSIS_RATE_HZ - WAVE_WINDOW_S / 2);
    if (logOdds > ONGOING_LOG_ODDS) this.wavesPerMinute = perMinute;
    return clamp(logOdds, MIN_UNCLEAR_LOG_ODDS, MAX_LEAD_LOG_ODDS);
  }
}
