import { NamedFeatureRow } from '../model/feature-row';
import type { Judge } from '../model/judge';
import { clamp } from '../numbers';
import { ANALYSIS_RATE_HZ, type Lead } from '../ticks';
import { showsSeparateComplexes } from './first-look';
import { withoutPacingSpikes } from './pacing-spikes';
import { describeWaves, WAVE_WINDOW_S, WAVE_WINDOW_SAMPLES } from './wave-features';

/** Smaller or slower waves are the hiss and drift of a lead that has nothing to say. */
const MIN_RMS_MV = 0.02;
const MIN_WAVES_PER_MINUTE = 70;
/** Fibrillation that is known to be there is followed down to this size, while its waves keep their form. */
const MIN_FINE_RMS_MV = 0.003;
/** Smaller waves could be the hiss of a standstill: they need a firm verdict, or must stand clear of the hiss. */
const FAINT = { rmsMv: 0.05, logOdds: 1, clearShare: 1.1, clearLogOdds: -1 };
/** Beyond this the waves are drowned in noise. */
const MAX_FINE_SHARE = 1.6;
/** One lead's say is limited, so that the others can overrule it. */
const MAX_LEAD_LOG_ODDS = 6;
/** A lead without clear complexes may only be a bad lead, so it says less against. */
export const MIN_UNCLEAR_LOG_ODDS = -3;

/** It is filled and judged in one go, so all patients share it. */
const row = new NamedFeatureRow();

/** Whether the last 3 s are fibrillation or flutter, by the waveform of every live lead. */
export class FibrillationVerdict {
  /** The mean over the leads: fibrillation shows on all of them, and artefact seldom does. */
  logOdds = -Infinity;
  /** No lead has waves to speak of, though it may have complexes with rests between them. */
  isQuiet = true;
  wavesPerMinute = 0;
  private likeliest = -Infinity;

  constructor(private readonly judge: Judge) {}

  /** Half of the leads with clear complexes outvote the others, whatever those show. True if that is the verdict. */
  takeAtAGlance(leads: readonly Lead[], endSample: number): boolean {
    let clear = 0;
    for (const lead of leads) {
      if (isLive(lead) && showsSeparateComplexes(lead, endSample) && 2 * ++clear >= leads.length) {
        this.logOdds = -MAX_LEAD_LOG_ODDS;
        return (this.isQuiet = true);
      }
    }
    return false;
  }

  take(leads: readonly Lead[], endSample: number, isKnown: boolean): void {
    this.isQuiet = true;
    this.likeliest = -Infinity;
    let sum = 0;
    let count = 0;
    for (const lead of leads) {
      const logOdds = this.leadLogOdds(lead, endSample, isKnown);
      if (logOdds === null) continue;
      sum += logOdds;
      count++;
    }
    this.logOdds = count === 0 ? -Infinity : sum / count;
  }

  private leadLogOdds(lead: Lead, endSample: number, isKnown: boolean): number | null {
    if (!isLive(lead)) return null;
    if (showsSeparateComplexes(lead, endSample)) return -MAX_LEAD_LOG_ODDS;
    const ring = withoutPacingSpikes(lead, endSample - WAVE_WINDOW_SAMPLES, endSample);
    if (ring !== lead && showsSeparateComplexes(ring, endSample)) return -MAX_LEAD_LOG_ODDS;
    row.clear();
    const { rmsMv, perMinute, fineShare } = describeWaves(ring, endSample, row);
    const isTooSmall = rmsMv < (isKnown ? MIN_FINE_RMS_MV : MIN_RMS_MV);
    if (isTooSmall || perMinute < MIN_WAVES_PER_MINUTE || fineShare > MAX_FINE_SHARE) return null;
    const logOdds = this.judge(row, endSample / ANALYSIS_RATE_HZ - WAVE_WINDOW_S / 2);
    const keepsForm = logOdds > (fineShare < FAINT.clearShare ? FAINT.clearLogOdds : FAINT.logOdds);
    if (isKnown && rmsMv < FAINT.rmsMv && !keepsForm) return null;
    this.isQuiet = false;
    if (logOdds > this.likeliest) [this.likeliest, this.wavesPerMinute] = [logOdds, perMinute];
    return clamp(logOdds, MIN_UNCLEAR_LOG_ODDS, MAX_LEAD_LOG_ODDS);
  }
}

function isLive({ state }: Lead): boolean {
  return state !== 'off' && state !== 'missing';
}
