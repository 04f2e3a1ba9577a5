/*
 * Lossless compression of one lead. Samples are nearly always an ADC's counts divided by a gain, so the gain
 * is guessed and the steps between counts are Rice coded. A second series holds whatever that loses of each
 * float's bit pattern; it is all zero, and takes one byte, when the guess was right.
 */
import { MAX_RICE_BYTES_PER_VALUE, readRice, RICE_SLACK_BYTES, writeRice } from './rice-code';

const GAIN_BYTES = 8;
const MICROVOLT_GAIN = 1000;
const MAX_COUNT = 2 ** 24;
const MISSING_COUNT = -2 * MAX_COUNT;

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);
let steps = new Int32Array(0);
let corrections = new Int32Array(0);

export function maxLeadBytes(sampleCount: number): number {
  return GAIN_BYTES + 2 * (1 + sampleCount * MAX_RICE_BYTES_PER_VALUE) + RICE_SLACK_BYTES;
}

/** Writes at `start`, and gives the offset after the lead. */
export function writeLead(samplesMv: Float32Array, bytes: Buffer, start: number): number {
  const { length } = samplesMv;
  if (steps.length < length) [steps, corrections] = [new Int32Array(length), new Int32Array(length)];
  const gain = guessGain(samplesMv);
  let previous = 0;
  for (let index = 0; index < length; index++) {
    const sampleMv = samplesMv[index];
    const missing = Number.isNaN(sampleMv);
    const count = missing ? MISSING_COUNT : nearestCount(sampleMv, gain);
    steps[index] = count - previous;
    corrections[index] = missing ? 0 : bitsOf(sampleMv) - bitsOf(count / gain);
    previous = count;
  }
  const afterSteps = writeRice(steps, length, bytes, bytes.writeDoubleLE(gain, start));
  return writeRice(corrections, length, bytes, afterSteps);
}

/** Fills `samplesMv` from `start`, and gives the offset after the lead. */
export function readLead(bytes: Buffer, start: number, samplesMv: Float32Array): number {
  const gain = bytes.readDoubleLE(start);
  const leadSteps = new Int32Array(samplesMv.length);
  const sampleBits = new Int32Array(samplesMv.buffer, samplesMv.byteOffset, samplesMv.length);
  const end = readRice(bytes, readRice(bytes, start + GAIN_BYTES, leadSteps), sampleBits);
  let count = 0;
  for (let index = 0; index < samplesMv.length; index++) {
    count += leadSteps[index];
    sampleBits[index] += bitsOf(count === MISSING_COUNT ? NaN : count / gain);
  }
  return end;
}

/** The smallest step between two samples is taken for one count. */
function guessGain(samplesMv: Float32Array): number {
  let stepMv = Infinity;
  let peakMv = 0;
  let previousMv = NaN;
  for (let index = 0; index < samplesMv.length; index++) {
    const sampleMv = samplesMv[index];
    const differenceMv = Math.abs(sampleMv - previousMv);
    if (differenceMv < stepMv && differenceMv > 0) stepMv = differenceMv;
    if (Math.abs(sampleMv) > peakMv) peakMv = Math.abs(sampleMv);
    previousMv = sampleMv;
  }
  const fits = (gain: number): boolean =>
    gain * peakMv <= MAX_COUNT && Math.fround(nearestCount(peakMv, gain) / gain) === peakMv;
  const wholeGain = Math.round(1 / stepMv);
  if (fits(wholeGain)) return wholeGain;
  if (fits(MICROVOLT_GAIN)) return MICROVOLT_GAIN;
  return Math.min(MAX_COUNT, Math.max(1, Math.round(peakMv / stepMv))) / peakMv;
}

function nearestCount(sampleMv: number, gain: number): number {
  return Math.floor(sampleMv * gain + 0.5) | 0;
}

function bitsOf(value: number): number {
  float[0] = value;
  return floatBits[0];
}
