import type { Channel } from '../signal/channel';
import type { Step } from '../signal/step';

/** A chosen lead keeps its place until another one has this much more weight. */
const INCUMBENT_BONUS = 1.3;

/** Picks the best two leads that carry a signal. When none does, the choice stands. */
export function chooseLeads(step: Step): void {
  if (step.leadsChanged) {
    const staying = step.chosenLeads.filter((lead) => step.leads.includes(lead));
    step.chosenLeads = staying.length > 0 ? staying : step.leads.slice(0, 1);
  }
  const { leads, chosenLeads } = step;
  const first = bestOf(leads, chosenLeads[0]);
  if (!first) return;
  const second = bestOf(leads, first === chosenLeads[0] ? chosenLeads[1] : chosenLeads[0], first);
  if (first !== chosenLeads[0] || second !== chosenLeads[1]) {
    step.chosenLeads = second ? [first, second] : [first];
  }
}

function bestOf(leads: readonly Channel[], incumbent?: Channel, taken?: Channel): Channel | undefined {
  let best: Channel | undefined;
  let bestWeight = 0;
  for (const lead of leads) {
    const weight = lead === incumbent ? lead.weight * INCUMBENT_BONUS : lead.weight;
    if (lead === taken || weight <= bestWeight) continue;
    best = lead;
    bestWeight = weight;
  }
  return best;
}
