import { Random } from '@wardbeat/learn';
import { of } from 'rxjs';
import { expect } from 'vitest';
import { analyzeBeats } from '../../analyze-beats';
import { changed, patient } from '../../testing/beat-runs';
import { floatsAt } from '../kernels';
import { HISTORY_MASK, RING_CELLS } from '../layout';

/** Shows `look` each step of a noisy patient with PVCs, on two leads, for as long as it takes the rings to wrap twice. */
export function eachStep(look) {
  const random = new Random(5);
  const { block } = patient({ scenario: 'pvcs', leads: ['II', 'V1'], durationS: 40 });
  const noisy = changed(block, (mv, t) => mv + (t % 10 > 7 ? 0.3 : 0.02) * (random.next() - 0.5));
  const failures = [];
  of(noisy)
    .pipe(analyzeBeats())
    .subscribe((step) => {
      try {
        if (step.endS > 3 && !step.last) look(step);
      } catch (error) {
        failures.push(error);
      }
    });
  if (failures.length > 0) throw failures[0];
}

export function eachBeat(look) {
  eachStep((step) => step.beats.forEach(({ event }) => look(Math.round(event.t * 256), step.leads, step)));
}

export const range = (from, to, step = 1) =>
  Array.from({ length: Math.max(0, Math.ceil((to - from) / step)) }, (_, index) => from + index * step);

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const mean = (values) => sum(values) / values.length;
export const dot = (a, b) => sum(a.map((value, index) => value * b[index]));
export const steps = (values) => values.slice(1).map((value, index) => Math.abs(value - values[index]));

/** A lead's filtered signal, by the sample's number in the stream. */
export const signalOf = (lead) => (sample) => lead.filteredMv[sample & HISTORY_MASK];

export function bandOf(lead, part) {
  const cells = floatsAt(lead.at + part, RING_CELLS);
  return (sample) => cells[(sample >> 2) & (RING_CELLS - 1)];
}

/** Equal to within the rounding of 32-bit floats. */
export function expectNear(actual, wanted, tolerance = 1e-4) {
  expect(actual.length).toBe(wanted.length);
  const isOff = (value, index) =>
    !Object.is(actual[index], value) &&
    !(Math.abs(actual[index] - value) <= tolerance * Math.max(1, Math.abs(value)));
  const index = Array.from(wanted).findIndex(isOff);
  expect(index, `value ${index} is ${actual[index]}, not ${wanted[index]}`).toBe(-1);
}
