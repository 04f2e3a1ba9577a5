/** From this length on fibrillation is the rhythm, whatever a bed's alarm limit is. */
export const FIBRILLATION_S = 4;

/** A shorter interval is that of a tachycardia. */
export const FAST_RR_S = 0.6;

export interface Fibrillation {
  readonly onsetS: number;
  /** Until its waves were last seen. */
  readonly durationS: number;
  readonly wavesPerMinute: number;
  /**
   * - `waves`: they show now
   * - `unclear`: the signal is busy or lost, and nothing says that it is over
   * - `quiet`: the waves are gone, and no organised rhythm has come
   */
  readonly sight: 'waves' | 'unclear' | 'quiet';
}

/** Complexes that come from the ventricles, by their own form. */
export interface WideRhythm {
  readonly onsetS: number;
  readonly lastBeatS: number;
  readonly beats: number;
  readonly rateBpm: number;
}

/** What the waveform says of the ventricles, without a comparison with the patient's normal beat. */
export interface Ventricles {
  /** Ventricular fibrillation or flutter. */
  readonly fibrillation: Fibrillation | null;
  readonly wideRhythm: WideRhythm | null;
  /** Either of those is there, or may be beginning. */
  readonly isSuspect: boolean;
  /** There is evidence that the rhythm is neither. */
  readonly isConducted: boolean;
  /** The form of the complexes leaves no doubt of that, however unlike the usual beat they are. */
  readonly isPlainlyConducted: boolean;
}

export function isEstablished(fibrillation: Fibrillation | null): fibrillation is Fibrillation {
  return fibrillation !== null && fibrillation.durationS >= FIBRILLATION_S;
}

export const UNJUDGED: Ventricles = {
  fibrillation: null,
  wideRhythm: null,
  isSuspect: false,
  isConducted: false,
  isPlainlyConducted: false,
};
