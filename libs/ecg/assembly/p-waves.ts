/* The stretch before the QRS complex, against the means of such stretches that a lead keeps. */
import { LANES, P_WAVE_BYTES, PWave, WAVE_CENTRE } from '../src/kernels/layout';
import { PWaveSlot } from '../src/kernels/result-slots';
import { blend, dot, sumOf } from './arrays';
import { add, all, countingFrom, first, fourAt, from, mul, pairSums } from './floats';
import { resultAt, setFour, setResult, sub, total } from './floats';

/** From 266 ms to 62 ms before the centre of the complex, in pairs of waveform points. Zeros fill it up. */
const P_START = WAVE_CENTRE - 34;
const P_LENGTH = 13;
const PADDED_LENGTH = 16;
const P_MIDDLE = (P_LENGTH - 1) / 2;
const RAMP_ENERGY = (P_LENGTH * (P_LENGTH * P_LENGTH - 1)) / 12;

function oneOf(pWaves: usize, which: PWave): usize {
  return pWaves + which * P_WAVE_BYTES;
}

function rampAt(index: i32): v128 {
  return f32x4.convert_i32x4_s(countingFrom(index - P_MIDDLE));
}

/**
 * Makes a waveform's stretch the current one, without its level and tilt, which belong to the baseline and the
 * T wave before. Returns the energy of its difference from the usual one.
 */
export function readPWave(pWaves: usize, wave: usize): f32 {
  const current = oneOf(pWaves, PWave.Current);
  const points = from(wave, P_START);
  let moments = all(0);
  for (let index = 0; index < P_LENGTH; index += LANES) {
    const sums = pairSums(fourAt(points, 2 * index), fourAt(points, 2 * index + LANES));
    const values = first(P_LENGTH - index, mul(all(0.5), sums));
    setFour(current, index, values);
    moments = add(moments, mul(values, rampAt(index)));
  }
  const level = all(sumOf(current, P_LENGTH) / f32(P_LENGTH));
  const tilt = all(total(moments) / f32(RAMP_ENERGY));
  let squares = all(0);
  for (let index = 0; index < P_LENGTH; index += LANES) {
    const values = first(P_LENGTH - index, sub(fourAt(current, index), add(level, mul(tilt, rampAt(index)))));
    const apart = sub(values, fourAt(oneOf(pWaves, PWave.Usual), index));
    setFour(current, index, values);
    squares = add(squares, mul(apart, apart));
  }
  return total(squares);
}

/** Moves one of the means toward the current stretch. */
export function learnPWave(pWaves: usize, which: PWave, rate: f32): void {
  blend(oneOf(pWaves, which), oneOf(pWaves, PWave.Current), PADDED_LENGTH, rate);
}

export function poolPWaves(onFirst: usize, onSecond: usize, firstWeight: f64, secondWeight: f64): void {
  for (let slot = 0; slot < PWaveSlot.Count; slot++) setResult(slot, 0);
  if (onSecond === onFirst) return addLead(onFirst, firstWeight + secondWeight);
  addLead(onFirst, firstWeight);
  addLead(onSecond, secondWeight);
}

function addLead(pWaves: usize, weight: f64): void {
  for (let which = 0; which < PWave.Count; which++) addProduct(which, pWaves, which, which, weight);
  addProduct(PWaveSlot.CurrentByPrevious, pWaves, PWave.Current, PWave.Previous, weight);
  addProduct(PWaveSlot.CurrentByEarly, pWaves, PWave.Current, PWave.Early, weight);
  addProduct(PWaveSlot.CurrentByUsual, pWaves, PWave.Current, PWave.Usual, weight);
  addProduct(PWaveSlot.CurrentByLate, pWaves, PWave.Current, PWave.Late, weight);
  addProduct(PWaveSlot.EarlyByUsual, pWaves, PWave.Early, PWave.Usual, weight);
  addProduct(PWaveSlot.LateByUsual, pWaves, PWave.Late, PWave.Usual, weight);
  addProduct(PWaveSlot.RestingByUsual, pWaves, PWave.Resting, PWave.Usual, weight);
}

function addProduct(slot: i32, pWaves: usize, one: PWave, other: PWave, weight: f64): void {
  const a = oneOf(pWaves, one);
  const b = oneOf(pWaves, other);
  const firstHalf = add(mul(fourAt(a, 0), fourAt(b, 0)), mul(fourAt(a, 4), fourAt(b, 4)));
  const secondHalf = add(mul(fourAt(a, 8), fourAt(b, 8)), mul(fourAt(a, 12), fourAt(b, 12)));
  setResult(slot, resultAt(slot) + weight * total(add(firstHalf, secondHalf)));
}

/** The energy of the usual P wave on one lead. */
export function usualPWaveEnergy(pWaves: usize): f32 {
  const usual = oneOf(pWaves, PWave.Usual);
  return dot(usual, usual, P_LENGTH);
}
