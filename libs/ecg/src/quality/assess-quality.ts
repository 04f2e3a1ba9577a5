import type { MonoTypeOperatorFunction } from 'rxjs';
import { runStage, type Stage, type Step } from '../signal/step';
import { chooseLeads } from './lead-chooser';
import { assessLead } from './lead-quality';

const assessor: Stage = {
  advance(step: Step): void {
    for (const lead of step.leads) assessLead(lead, step);
    chooseLeads(step);
  },
};

/** Gives each lead its state and quality, and chooses the one or two that beats are taken from. */
export function assessQuality(): MonoTypeOperatorFunction<Step> {
  return runStage(() => assessor);
}
