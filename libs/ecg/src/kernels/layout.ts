/*
 * What the kernels and their callers agree on. Both compilers read this file, so it holds whole numbers only:
 * AssemblyScript would round the result of a division.
 */

/** Every lead is resampled to this rate, so that wavelet levels and ticks line up. */
export const ANALYSIS_RATE_HZ = 256;

/** The analysis advances in steps of this length whatever the frame size, which makes it repeatable. */
export const TICK_SAMPLES = 64;

/** Each lead keeps its last 16 s in a ring. Sample `n` of the stream is at `n & HISTORY_MASK`. */
export const HISTORY_SAMPLES = 4096;
export const HISTORY_MASK = HISTORY_SAMPLES - 1;

/** The wavelet bands have one cell for this many samples, in rings of 4 s. */
export const CELL_SAMPLES = 4;
export const RING_CELLS = 256;

/** The envelopes end this many samples before the signal does. */
export const ENVELOPE_LAG_SAMPLES = 16;

/** A peak is the highest point of the envelope within this reach each way. */
export const PEAK_REACH_CELLS = 4;
/** Those of a tick, and two more: new weights can move a peak back over the edge of the tick. */
export const SEARCHED_CELLS = 18;
/** A peak is judged once the envelope reaches this far past it: beyond the QRS that follows a P wave. */
export const LOOK_AHEAD_SAMPLES = 80;

/** Input is taken in pieces of up to this size, behind what the resampler still needs of the one before. */
export const PIECE_SAMPLES = 512;
const INPUT_SAMPLES = PIECE_SAMPLES + 108;

/** The resampler's taps are tabled at this many offsets between two samples. */
export const RESAMPLING_PHASES = 128;

export const FLOAT_BYTES = 4;
/** Kernels work on this many floats at once, and may touch up to three past the end of an array. */
export const LANES = 4;

/** Where the parts of a lead are in its block, in bytes. What every tick needs comes first, and lies together. */
export enum LeadPart {
  FilterState = 0,
  /** How many input samples in a row have been missing. */
  MissingRun = 72,
  QualityState = 80,
  WaveletState = 144,
  /** The samples of this tick, with NaN for missing ones. */
  Raw = 256,
  Input = Raw + (TICK_SAMPLES + LANES) * FLOAT_BYTES,
  /** The activity in the QRS band. A QRS complex of 1 mV makes a peak of about 1. */
  Envelope = Input + INPUT_SAMPLES * FLOAT_BYTES,
  /** The part of the envelope that comes from the upper half of that band. */
  SharpEnvelope = Envelope + RING_CELLS * FLOAT_BYTES,
  /** The second level's approximation: the signal below about 18 Hz. */
  Slow = SharpEnvelope + RING_CELLS * FLOAT_BYTES,
  /** The size of the first level's details, above about 40 Hz: muscle noise and pacing spikes. */
  Fast = Slow + RING_CELLS * FLOAT_BYTES,
  Filtered = Fast + RING_CELLS * FLOAT_BYTES,
  End = Filtered + HISTORY_SAMPLES * FLOAT_BYTES,
}

/** A template holds every second slope from 94 ms before its centre to 117 ms after. */
export const TEMPLATE_LENGTH = 28;
export const TEMPLATE_BEFORE_SAMPLES = 24;
export const TEMPLATE_STRIDE = 2;

/** A waveform is a whole beat at half the analysis rate: 312 ms before its centre and 344 ms after. */
export const WAVE_CENTRE = 40;
export const WAVE_LENGTH = 84;
export const QRS_START = WAVE_CENTRE - 13;
export const QRS_END = WAVE_CENTRE + 17;

/** What a shape knows of one lead, in bytes. */
export enum ShapePart {
  /** The mean slopes of its QRS complexes, their energy, and how many complexes went into them. */
  Template = 0,
  Energy = Template + TEMPLATE_LENGTH * FLOAT_BYTES,
  Count = Energy + FLOAT_BYTES,
  MeanWave = Energy + LANES * FLOAT_BYTES,
  End = MeanWave + WAVE_LENGTH * FLOAT_BYTES,
}

/** The stretches before the QRS complex that are kept for one lead, each `P_WAVE_BYTES` long. */
export enum PWave {
  Current,
  Previous,
  Early,
  Usual,
  Late,
  /** The usual one, but untouched by a paroxysm however long that lasts. */
  Resting,
  Count,
}
export const P_WAVE_BYTES = 16 * FLOAT_BYTES;

/** The trace of a beat runs from 480 ms before its mark to 760 ms after. */
export const TRACE_BEAT_AT = 123;
export const TRACE_LENGTH = TRACE_BEAT_AT + 195;
export const SMOOTHING_RADIUS = 3;

/** P waves, fibrillation and the bulk of a QRS complex survive the mean of this many samples. */
export const COARSE_STRIDE = 4;

/** Fibrillation is judged on 3 s of coarse samples. */
export const WAVE_WINDOW_POINTS = 192;

/** In coarse samples of 16 ms. A strip runs from 400 ms before a beat's time to 100 ms after it. */
export const STRIP_BEAT_AT = 26;
export const STRIP_LENGTH = 32;
export const MAX_STRIPS = 24;

/** Flutter waves are looked for in 8 s of coarse samples, at lags that fit in a 64-bit word. */
export const RIPPLE_POINTS = 512;
export const LONGEST_RIPPLE_LAG = 63;

export const RR_WINDOW_INTERVALS = 32;
export const MAX_FEATURES = 144;

/** Trees are walked this many at a time, so that the processor overlaps their memory reads. */
export const TREES_PER_WALK = 4;
