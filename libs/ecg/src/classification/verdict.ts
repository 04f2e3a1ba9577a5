import { logistic } from '@wardbeat/learn';
import type { BeatClass, BeatLabel } from '@wardbeat/protocol';
import type { BeatOdds } from '../model/beat-model';
import type { NoiseOpinion } from '../noise/second-look';
import { clamp, toward } from '../numbers';
import type { Shape } from '../shapes/shape';
import { isEstablished, type Ventricles } from '../ventricles/ventricles';
import type { Draft } from './beat-describer';
import { conductionOf } from './conduction';

export interface Verdict {
  readonly class: BeatClass;
  readonly label: BeatLabel;
  readonly confidence: number;
}

/** One beat can move the opinion of its shape only so far. */
const MAX_LOG_ODDS = 5;

/** Beats of one shape have one origin, so what the others of its shape were taken for has this much say. */
const SAY_OF_SHAPE = 0.3;

/** Added to the log odds: to miss an ectopic beat is worse than to call a false one. */
const LEANING = { ventricular: 0.4, idioventricular: 2.5, supraventricular: 0.7 };

/** Motion makes wide complexes of ever new shapes. Without a second look, one needs these log odds to be V at a quality of 0. */
const STRANGER_LOG_ODDS = 4;

/** In noise, that model's say in whether a beat is ventricular. */
const SAY_OF_NOISE_MODEL = 0.6;
/** In noise, it must be this likely that a complex is both a beat and ventricular. */
const VENTRICULAR_IN_NOISE = 0.6;

/** A beat is Q when the model is this unsure of it on a signal this poor. */
const UNSURE_BELOW = 0.65;
const POOR_QUALITY = 0.5;

/** About that at which a rhythm is taken to be ventricular. */
const RHYTHM_CONFIDENCE = 0.85;

/** Turns the model's answers about a beat into its class. The rings hold signal up to `endSample`. */
export function verdictOn(
  draft: Draft,
  odds: BeatOdds,
  inNoise: NoiseOpinion | null,
  endSample: number,
): Verdict {
  const verdict = likeliestVerdict(draft, odds, inNoise, endSample);
  const cannotTell = verdict.confidence < UNSURE_BELOW && draft.quality < POOR_QUALITY;
  return cannotTell ? { class: 'Q', label: 'unknown', confidence: verdict.confidence } : verdict;
}

/** The model compares a beat with the normal one. This adds what is known of the rhythm without that. */
export function correctedBy(
  { isSuspect, fibrillation, wideRhythm }: Ventricles,
  shape: Shape,
  verdict: Verdict,
): Verdict {
  if (verdict.class === 'V') return verdict;
  if (shape.isVentricular) return { class: 'V', label: 'pvc', confidence: RHYTHM_CONFIDENCE };
  const isOverrun = wideRhythm !== null || (isEstablished(fibrillation) && fibrillation.sight === 'waves');
  const isInDoubt = shape.isNormal ? isOverrun : isSuspect;
  return isInDoubt ? { class: 'Q', label: 'unknown', confidence: 1 - verdict.confidence } : verdict;
}

function likeliestVerdict(
  { complex, profile, isDominant, isIdioventricular, quality }: Draft,
  odds: BeatOdds,
  inNoise: NoiseOpinion | null,
  endSample: number,
): Verdict {
  const paced = logistic(profile.paced.learn(bounded(odds.paced)));
  if (paced > 0.5) return { class: 'Q', label: 'paced', confidence: paced };

  const ofShape = profile.ventricular.learn(bounded(odds.ventricular));
  const ofBeat = toward(odds.ventricular, ofShape, isDominant ? 0 : SAY_OF_SHAPE);
  const leaning = isIdioventricular && !inNoise ? LEANING.idioventricular : LEANING.ventricular;
  const logOdds = toward(ofBeat, inNoise?.ventricular ?? ofBeat, SAY_OF_NOISE_MODEL) + leaning;
  const ventricular = logistic(logOdds);
  // A patient can have two conducted beats, and neither is ectopic for differing from the other.
  if (ventricular > 0.5 && (isDominant || !profile.shape.isFamiliar)) {
    const mayBeMotion = inNoise
      ? logistic(inNoise.beat) * ventricular < VENTRICULAR_IN_NOISE
      : !profile.shape.isEstablished && logOdds < STRANGER_LOG_ODDS * (1 - quality);
    if (mayBeMotion) return { class: 'Q', label: 'unknown', confidence: 1 - ventricular };
    const fusion = logistic(odds.fusion);
    if (fusion > 0.5) return { class: 'F', label: 'fusion', confidence: ventricular * fusion };
    return { class: 'V', label: 'pvc', confidence: ventricular * (1 - fusion) };
  }

  const conducted = Math.max(0.5, 1 - ventricular);
  const atrial = logistic(odds.supraventricular + LEANING.supraventricular);
  if (atrial > 0.5) return { class: 'S', label: 'apb', confidence: conducted * atrial };
  const label = conductionOf(complex, profile, endSample);
  return { class: 'N', label, confidence: conducted * (1 - atrial) };
}

function bounded(logOdds: number): number {
  return clamp(logOdds, -MAX_LOG_ODDS, MAX_LOG_ODDS);
}
