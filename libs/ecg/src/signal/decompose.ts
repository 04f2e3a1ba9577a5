import { filterBank } from '@wardbeat/dsp';
import type { MonoTypeOperatorFunction } from 'rxjs';
import { Floats } from '../kernels/arena';
import { kernels } from '../kernels/kernels';
import { runStage, type Stage, type Step } from './step';

/** The quadratic spline wavelet, whose details are smoothed slopes (Li, Zheng and Tai 1995). */
export const WAVELET = filterBank('rbio3.1');

const TAPS = Floats.of([...WAVELET.analysisLow, ...WAVELET.analysisHigh]).at;

const decomposer: Stage = {
  advance({ leads, endSample }: Step): void {
    for (const lead of leads) kernels.decomposeTick(lead.at, TAPS, endSample);
  },
};

/** Runs the online wavelet transform on each lead, for its slow, fast and QRS bands. */
export function decompose(): MonoTypeOperatorFunction<Step> {
  return runStage(() => decomposer);
}
