/* What a review of a stay or a recording reads and adds. */
import type { BeatClass, BeatEvent, BeatLabel } from './events';

/** One lead, coarsely: its lowest and highest sample in each `step` milliseconds. Null where it has none. */
export interface Outline {
  from: number;
  step: number;
  /** Null when nothing is stored for this time. */
  lead: string | null;
  leads: string[];
  lowUv: (number | null)[];
  highUv: (number | null)[];
}

export const MAX_STRIP_MS = 60_000;

export interface NewStrip {
  from: number;
  to: number;
  note: string;
  /** Readings of the calipers. */
  measures: { from: number; to: number; text: string }[];
}

/** What a reviewer added to a stay. */
export interface Remark {
  id: string;
  savedAt: number;
  savedBy: string;
}

export type SavedStrip = NewStrip & Remark;

export interface NewCorrection {
  /** The time of a beat. */
  t: number;
  label: BeatLabel;
  /** Also every other beat of the stay that has its shape. */
  family: boolean;
}

export interface Correction extends NewCorrection, Remark {
  beats: number;
}

/** A beat of the history. One that was corrected has the analysis's own verdict in `original`. */
export type ReviewedBeat = BeatEvent & { original?: Pick<BeatEvent, 'class' | 'label'> };

export interface ReferenceBeat {
  t: number;
  class: BeatClass;
}

// History, oldest first: GET BED/beats (`?method=` for a published method's), BED/rhythms, BED/windows,
// BED/waveform, and BED/vitals (`?step=` seconds between items). GET BED/shapes gives `BeatShape` items.
