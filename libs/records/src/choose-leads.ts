import { InputError } from '@wardbeat/protocol';
import type { Signal } from './signal-file';
import { isEcgName, isHeadName, namesSomethingElse } from './signal-names';
import { mvPerUnit } from './units';

const MAX_CHOSEN = 64;

/** The indices of the signals to analyse: the one that `lead` names, or else every ECG signal. */
export function chooseLeads(signals: readonly Signal[], lead: string | number | undefined): number[] {
  if (signals.length === 0) return [];
  if (lead !== undefined) return [findLead(signals, String(lead))];

  const candidates = [...signals.keys()].filter((index) => mayBeEcg(signals[index]));
  const named = candidates.filter((index) => namesOf(signals[index]).some(isEcgName));
  // A sleep study or an EEG has many voltages under names that no list covers, and calls its ECG an ECG.
  const isOfHead = signals.some((signal) => namesOf(signal).some(isHeadName));
  const chosen = named.length > 0 || isOfHead ? named : candidates;
  if (chosen.length === 0) {
    throw new InputError(`no signal looks like an ECG; choose one with --lead: ${listSignals(signals)}`);
  }
  if (chosen.length > MAX_CHOSEN)
    throw new InputError(`${chosen.length} signals could be the ECG; choose one with --lead`);
  return chosen;
}

function findLead(signals: readonly Signal[], lead: string): number {
  const exact = signals.findIndex(({ name }) => name === lead);
  if (exact >= 0) return exact;
  if (/^\d+$/.test(lead) && Number(lead) < signals.length) return Number(lead);
  const loose = signals.findIndex(({ name }) => bareLeadName(name) === bareLeadName(lead));
  if (loose >= 0) return loose;
  throw new InputError(`there is no lead "${lead}"; --lead takes a name or number: ${listSignals(signals)}`);
}

/** "ECG lead II" and "ii" are one lead. */
function bareLeadName(name: string): string {
  return name.toLowerCase().replace(/^(e[ck]g[ _-]+)?(lead[ _-]*)?/, '');
}

function mayBeEcg({ name, unit, sensor = '' }: Signal): boolean {
  if (namesSomethingElse(name) || (namesSomethingElse(sensor) && !isEcgName(name))) return false;
  return unit === '' || mvPerUnit(unit) !== undefined;
}

function namesOf({ name, sensor }: Signal): string[] {
  return sensor ? [name, sensor] : [name];
}

function listSignals(signals: readonly Signal[]): string {
  return signals.map(({ name, unit }, index) => `${index} ${name}${unit && ` (${unit})`}`).join(', ');
}
