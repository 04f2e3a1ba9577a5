import type { Draft } from '../classification/beat-describer';
import type { Complex } from '../detection/complex';
import type { FeatureRow } from '../model/feature-row';
import { type LeadPair, weigh } from '../shapes/lead-pair';
import type { Shape } from '../shapes/shape';
import { fitTo, loadComplex } from '../shapes/shape-matcher';
import type { Step } from '../signal/step';
import { MAX_SHIFT_SAMPLES, SharpFit } from './sharp-fit';
import type { Unrest } from './unrest';

const EXPERIENCED_BEATS = 30;
const LONGEST_RR_S = 2;

// Scratch space is shared by all patients.
const onFirst = new SharpFit();
const onSecond = new SharpFit();

/** Adds what tells a beat from noise to the classifier's features. Without a `next`, a pause has followed. */
export function describeInNoise(
  draft: Draft,
  next: Complex | undefined,
  unrest: Unrest,
  step: Step,
  row: FeatureRow,
): void {
  row.startGroup('classifier');
  for (let index = 0; index < draft.row.count; index++) row.put('feature', draft.row.values[index]);
  describeSetting(draft, unrest, step, row);
  describeTiming(draft, next, unrest, row);
  describeFit(draft, step, row);
}

function describeSetting({ complex, profile }: Draft, unrest: Unrest, step: Step, row: FeatureRow): void {
  row.startGroup('setting');
  row.put('unrest', unrest.level);
  row.put('doubt', unrest.doubt);
  row.put('calmEctopy', unrest.calmEctopy);
  row.put('calmCount', Math.min(EXPERIENCED_BEATS, complex.shape.calmCount));
  row.put('shapeVentricular', profile.ventricular.mean);
  row.put('isSuspect', Number(step.ventricles.isSuspect));
}

function describeTiming(draft: Draft, next: Complex | undefined, unrest: Unrest, row: FeatureRow): void {
  const { rrS, sinusS, complex, dominant } = draft;
  const nextRrS = Math.min(LONGEST_RR_S, next?.rrS ?? LONGEST_RR_S);
  row.startGroup('timing');
  row.put('overSure', rrS / unrest.sureRrS);
  row.put('nextS', nextRrS);
  row.put('nextOverSure', nextRrS / unrest.sureRrS);
  row.put('bothOverSure', (rrS + nextRrS) / unrest.sureRrS);
  row.put('bothOverSinus', (rrS + nextRrS) / sinusS);
  row.put('changeFromLast', Math.abs(rrS / unrest.lastRrS - 1));
  row.put('changeToNext', Math.abs(nextRrS / rrS - 1));
  row.put('unsteadiness', unrest.unsteadiness);
  row.put('sameness', unrest.sameness);
  row.put('lastLogOdds', unrest.lastLogOdds);
  row.put('nextLogOdds', next?.logOdds ?? 0);
  row.put('nextMatch', next?.match ?? 0);
  row.put('nextIsDominant', Number(next?.shape === dominant));
  row.put('nextIsRepeat', Number(next?.shape === complex.shape));
}

function describeFit({ complex, dominant }: Draft, { shapes }: Step, row: FeatureRow): void {
  const { leads, centre } = complex;
  onFirst.loadComplex(leads.first, centre);
  onSecond.loadComplex(leads.second, centre);
  row.startGroup('dominant');
  row.put('match', fitSharply(dominant, leads));
  row.put('gain', weigh(leads, onFirst.gain, onSecond.gain));
  describeLead('first', onFirst, row);
  describeLead('second', onSecond, row);

  // The other shapes that the patient showed before the noise began.
  let [match, sharpMatch, gain] = [-1, -1, 0];
  loadComplex(leads, centre);
  for (const shape of shapes) {
    if (shape === dominant || !shape.isProven || !shape.showsOn(leads)) continue;
    match = Math.max(match, fitTo(shape, leads).match);
    const sharp = fitSharply(shape, leads);
    if (sharp > sharpMatch) [sharpMatch, gain] = [sharp, weigh(leads, onFirst.gain, onSecond.gain)];
  }
  row.startGroup('other');
  row.put('match', match);
  row.put('sharpMatch', sharpMatch);
  row.put('gain', gain);
}

function describeLead(group: string, fit: SharpFit, row: FeatureRow): void {
  row.startGroup(group);
  row.put('match', fit.match);
  row.put('gain', fit.gain);
  row.put('overBackground', fit.energy / fit.backgroundEnergy);
  row.put('overTemplate', fit.energy / fit.templateEnergy);
  row.put('residual', fit.residualEnergy / fit.backgroundEnergy);
  row.put('evidence', (fit.energy - fit.residualEnergy) / fit.backgroundEnergy);
}

/** The best correlation over both leads. The fits are left at its shift. */
function fitSharply(shape: Shape, leads: LeadPair): number {
  onFirst.loadTemplate(shape, leads.first);
  onSecond.loadTemplate(shape, leads.second);
  const matchAt = (shift: number): number => weigh(leads, onFirst.compare(shift), onSecond.compare(shift));
  let [best, bestShift] = [-Infinity, 0];
  for (let shift = -MAX_SHIFT_SAMPLES; shift <= MAX_SHIFT_SAMPLES; shift++) {
    const match = matchAt(shift);
    if (match > best) [best, bestShift] = [match, shift];
  }
  return matchAt(bestShift);
}
