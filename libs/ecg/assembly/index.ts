/* The loops of the analysis, in AssemblyScript. `../src/kernels/kernels.ts` loads them and gives their types. */
export { blend, dot, measureMoments, sparseAutocorrelation } from './arrays';
export { measureCoarseSteps, readCoarse, samplesBeforeBend, smoothRange } from './coarse';
export { decomposeTick } from './decompose';
export { fadeEnvelope, heightAt, measureEnvelope, measurePeak, sharpnessAt } from './envelope';
export { differentiate, evenness, fineBend, leakage, measureHalfWaves } from './fibrillation';
export { removeDrift, restingShare } from './fibrillation';
export { filterTick } from './filter';
export { RESULTS } from './floats';
export { comparePairs, sortInto } from './intervals';
export { findPeaks, offsetToCentre, surveyPeak } from './joint-envelope';
export { runNetwork, sumTrees } from './models';
export { learnPWave, poolPWaves, readPWave, usualPWaveEnergy } from './p-waves';
export { findQrsBounds } from './qrs-bounds';
export { dropInput, fillInput, INCOMING, takeInput } from './input';
export { resample } from './resample';
export { correlateRipple, loadRipple, openRipple } from './ripple';
export { findPWave, findTWave } from './slow-waves';
export { countTypicalStrips, likenessToBestPartner, MEAN_STRIP, measureStripRest } from './strips';
export { readStrip, stripLikeness } from './strips';
export { fitComplex, learnTemplate, loadComplex } from './templates';
export { loadTrace } from './trace';
export { compareWaves, measureOutline, readWaveform, spikeOf } from './waveform';

export function clear(address: usize, bytes: i32): void {
  memory.fill(address, 0, bytes);
}

/** Where the kernels' own scratch space ends. */
export const FREE_MEMORY: usize = __heap_base;
