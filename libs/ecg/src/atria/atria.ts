/** A finding, and since when it has held. */
export interface AtrialFinding {
  /**
   * - `sinus`: P waves of a steady shape, each followed by a beat at a steady PR
   * - `flutter`: regular waves of 200 to 350 a minute that go on between the beats
   * - `junctional`: regular beats of the patient's own shape without the clear P waves that they had before
   */
  readonly rhythm: 'sinus' | 'flutter' | 'junctional' | 'unknown';
  readonly sinceS: number;
}

/** What the signal shows of the atria. */
export interface Atria {
  /** Null until there have been enough beats to look, at the start and after a loss of signal. */
  readonly finding: AtrialFinding | null;
  /** The finding is flutter, with waves so regular that irregular beats do not make it fibrillation. */
  readonly isPlainFlutter: boolean;
  /** The times of the P waves without a QRS complex in the last `BLOCK_WINDOW_S`, oldest first. */
  readonly blockedS: readonly number[];
}

/** This many blocked P waves within this time are an AV block, whatever a bed's alarm limit is. */
export const BLOCKED_P_WAVES = 3;
export const BLOCK_WINDOW_S = 30;

export const UNSEEN: Atria = { finding: null, isPlainFlutter: false, blockedS: [] };
