import { logistic } from '@wardbeat/learn';
import type { Draft } from '../classification/beat-describer';
import type { Complex } from '../detection/complex';
import { NamedFeatureRow } from '../model/feature-row';
import type { NoiseJudges } from '../model/noise-model';
import type { Step } from '../signal/step';
import { ANALYSIS_RATE_HZ } from '../ticks';
import { describeInNoise } from './noise-features';
import type { Unrest } from './unrest';

/** What the noise model makes of a complex, as log odds. */
export interface NoiseOpinion {
  readonly beat: number;
  readonly ventricular: number;
}

/** A complex of the dominant shape that the detector is this sure of needs no second look. */
const PLAIN_LOG_ODDS = 4;
/** A little under even odds: to drop a beat is worse than to keep a false one. */
const ARTEFACT_BELOW = -0.3;

/** It is filled and judged in one go, so all patients share it. */
const row = new NamedFeatureRow();

/**
 * Judges a complex again once the next one is known, if it lies in noise. The detector had to decide at once, and
 * so cannot see that a complex splits an ordinary interval in two. Null where no opinion is called for.
 */
export function secondLook(
  judges: NoiseJudges,
  draft: Draft,
  next: Complex | undefined,
  unrest: Unrest,
  step: Step,
): NoiseOpinion | null {
  const { complex, isDominant } = draft;
  if (!unrest.isRestless || (isDominant && complex.logOdds >= PLAIN_LOG_ODDS)) return null;
  // These have been judged by their waveform, and the noise model has no say against that.
  if (step.ventricles.wideRhythm || step.ventricles.fibrillation) return null;
  row.clear();
  describeInNoise(draft, next, unrest, step, row);
  const atS = complex.sample / ANALYSIS_RATE_HZ;
  return { beat: judges.beat(row, atS), ventricular: judges.ventricular(row, atS) };
}

export function isArtefact(opinion: NoiseOpinion | null): boolean {
  return opinion !== null && opinion.beat < ARTEFACT_BELOW;
}

export function doubtOf(opinion: NoiseOpinion | null): number {
  return opinion ? logistic(-opinion.beat) : 0;
}
