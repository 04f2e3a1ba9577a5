/* A kernel that measures several things leaves them in `results`, at these places, until the next call. */

export const RESULT_SLOTS = 32;

export enum EnvelopeSlot {
  /** Between the waves, over the last second. */
  Floor,
  /** The top, over the last two seconds. */
  RecentPeak,
}

/** Of the joint envelope, where the patient's usual beat has a height of 1. */
export enum SurveySlot {
  Height,
  HighestBefore,
  LowestBefore,
  HighestAfter,
  LowestAfter,
  /** How many samples away the highest point after the peak is. */
  HighestAfterAt,
}

export enum PeakSlot {
  Height,
  Sharpness,
  /** The mean of the envelope on both sides. */
  Beside,
  /** Of the slow band across the complex: from lowest to highest, from first to last, and all the way. */
  Range,
  Step,
  Path,
  Fastest,
  FastSum,
}

export enum FitSlot {
  Shift,
  FirstMatch,
  SecondMatch,
  FirstGain,
  SecondGain,
}

/** Times are in points of a waveform. */
export enum OutlineSlot {
  Amplitude,
  Duration,
  Rise,
  Bluntness,
  Slowness,
  Bulk,
  Discordance,
}

export enum LikenessSlot {
  Correlation,
  /** The energy of the difference, over that of both: 0 for equal stretches, 2 for opposite ones. */
  Distance,
}

/** Sums over the leads, each in units of its own scatter. The first six are energies, by `PWave`. */
export enum PWaveSlot {
  CurrentByPrevious = 6,
  CurrentByEarly,
  CurrentByUsual,
  CurrentByLate,
  EarlyByUsual,
  LateByUsual,
  RestingByUsual,
  Count,
}

/** The first and last sample of a wave, as positions in the trace. */
export enum WaveSlot {
  Onset,
  End,
}

/** Counts and sums over all pairs of intervals. */
export enum PairSlot {
  Scatter,
  Matching,
  MatchingAbsolute,
  /** The matching pairs whose predecessors match too, as in sample entropy. */
  Continuing,
  /** The most matches that one interval has. */
  Densest,
}

export enum RestSlot {
  Size,
  Steps,
}

export enum MomentSlot {
  Sizes,
  Squares,
  SignedSquares,
}

export enum HalfWaveSlot {
  Crossings,
  /** In coarse samples. */
  Longest,
  /** The variance of their lengths, over the square of the mean. */
  Scatter,
}

export enum RippleSlot {
  /** The sum of the slopes' sizes. */
  Sizes,
  Pairs,
}

/** How far the raw signal went up and down in a tick, on each of two leads. */
export enum TravelSlot {
  First,
  Second,
}
