/*
 * The loops over samples run as WebAssembly with SIMD, built from `libs/ecg/assembly`, where each is described.
 * They keep nothing of a patient: that is in blocks of their memory, which callers get from an `Arena`.
 */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { PWave } from './layout';
import { RESULT_SLOTS } from './result-slots';

/** A place in the kernels' memory, in bytes. */
export type Address = number;

/** WebAssembly's `true` and `false`. */
type Flag = 1 | 0;

interface Kernels {
  clear(at: Address, bytes: number): void;

  blend(mean: Address, values: Address, count: number, rate: number): void;
  dot(a: Address, b: Address, count: number): number;
  measureMoments(array: Address, count: number): void;
  sparseAutocorrelation(array: Address, count: number, lag: number): number;

  takeInput(lead: Address, place: number, count: number, maxBridged: number): void;
  fillInput(lead: Address, start: number, end: number, source: number): void;
  dropInput(lead: Address, dropped: number, kept: number): void;
  resample(
    input: Address,
    output: Address,
    count: number,
    table: Address,
    tapCount: number,
    firstPosition: number,
    step: number,
    firstOutput: number,
    origin: number,
  ): void;
  filterTick(
    first: Address,
    second: Address,
    coefficients: Address,
    notchCount: number,
    endSample: number,
  ): void;
  decomposeTick(lead: Address, taps: Address, endSample: number): void;

  measureEnvelope(lead: Address, endSample: number): void;
  fadeEnvelope(lead: Address, endSample: number, count: number): void;
  heightAt(lead: Address, sample: number): number;
  sharpnessAt(lead: Address, sample: number): number;
  measurePeak(lead: Address, sample: number): void;
  findPeaks(
    first: Address,
    second: Address,
    firstScale: number,
    secondScale: number,
    firstSample: number,
    lowest: number,
  ): number;
  surveyPeak(first: Address, second: Address, firstScale: number, secondScale: number, sample: number): void;
  offsetToCentre(height: number): number;

  learnTemplate(shape: Address, lead: Address, centre: number, memory: number): void;
  loadComplex(first: Address, second: Address, centre: number): void;
  fitComplex(onFirst: Address, onSecond: Address, firstShare: number, isThorough: Flag): number;

  readWaveform(lead: Address, centre: number, wave: Address): void;
  spikeOf(lead: Address, centre: number): number;
  measureOutline(wave: Address): void;
  compareWaves(wave: Address, known: Address, start: number, end: number): number;

  readPWave(pWaves: Address, wave: Address): number;
  learnPWave(pWaves: Address, which: PWave, rate: number): void;
  poolPWaves(onFirst: Address, onSecond: Address, firstWeight: number, secondWeight: number): void;
  usualPWaveEnergy(pWaves: Address): number;

  loadTrace(lead: Address, beatSample: number, samplesAfter: number): void;
  findQrsBounds(): void;
  findPWave(start: number, end: number, expected: number): Flag;
  findTWave(start: number, end: number, expected: number): Flag;

  sumTrees(
    features: Address,
    trees: Address,
    count: number,
    depth: number,
    bias: number,
    certainAt: number,
  ): number;
  runNetwork(
    features: Address,
    network: Address,
    featureCount: number,
    stride: number,
    unitCount: number,
    scaledLimit: number,
  ): number;

  readCoarse(ring: Address, firstSample: number, coarse: Address, count: number): void;
  smoothRange(ring: Address, firstSample: number, count: number): number;
  measureCoarseSteps(ring: Address, firstSample: number, count: number): number;
  samplesBeforeBend(ring: Address, firstSample: number, count: number, bendMv: number): number;

  removeDrift(wave: Address, coarse: Address): void;
  differentiate(steps: Address, values: Address): void;
  restingShare(slopes: Address, restingSlopes: number): number;
  fineBend(ring: Address, firstSample: number): number;
  evenness(slopes: Address): number;
  leakage(wave: Address, halfPeriod: number): number;
  measureHalfWaves(wave: Address, threshold: number): void;

  sortInto(sorted: Address, values: Address, count: number): void;
  comparePairs(
    intervals: Address,
    count: number,
    nearest: Address,
    match: number,
    absoluteMatch: number,
    cap: number,
  ): void;

  readStrip(strip: number, ring: Address, beatSample: number): void;
  stripLikeness(count: number, start: number, end: number): number;
  likenessToBestPartner(count: number, partners: number, start: number, end: number): number;
  countTypicalStrips(count: number, start: number, end: number, least: number): number;
  measureStripRest(count: number, start: number, end: number): void;

  loadRipple(ring: Address, firstSample: number): void;
  openRipple(bounds: Address, count: number): void;
  correlateRipple(lag: number): number;

  readonly RESULTS: { value: Address };
  readonly INCOMING: { value: Address };
  readonly MEAN_STRIP: { value: Address };
  readonly FREE_MEMORY: { value: Address };
}

interface Memory {
  readonly buffer: SharedArrayBuffer;
  grow(pages: number): void;
}

/** The part that is used here. TypeScript declares it only together with the DOM. */
declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => Memory;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Kernels };
};

/**
 * In pages of 64 KiB, as in asconfig.json: up to 2 GiB, or about 70,000 leads on a thread. No other thread sees
 * it. It is "shared" because views of such a memory stay valid when it grows.
 */
export const memory = new WebAssembly.Memory({ initial: 16, maximum: 32768, shared: true });

const binary = readFileSync(join(dirname(require.resolve('wardbeat/package.json')), 'dist', 'kernels.wasm'));

export const kernels: Kernels = {
  ...new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } }).exports,
};

/** By the slots of `result-slots.ts`. */
export const results = new Float64Array(memory.buffer, kernels.RESULTS.value, RESULT_SLOTS);

export function floatsAt(address: Address, count: number): Float32Array {
  return new Float32Array(memory.buffer, address, count);
}
