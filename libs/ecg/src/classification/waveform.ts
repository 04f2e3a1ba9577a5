import { Floats } from '../kernels/arena';
import type { Address } from '../kernels/kernels';
import { ANALYSIS_RATE_HZ, WAVE_LENGTH } from '../kernels/layout';

export const WAVE_RATE_HZ = ANALYSIS_RATE_HZ / 2;

/** The beat that is being described, on its first and its second lead. */
export const FIRST_WAVE: Address = new Floats(WAVE_LENGTH).at;
export const SECOND_WAVE: Address = new Floats(WAVE_LENGTH).at;
