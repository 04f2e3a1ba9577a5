import type { BeatTick, Lead, LeadState } from '../ticks';
import type { SignalStatus, Spell } from './rhythm-tick';

/** A shorter stretch of usable signal shows too little to judge a rhythm by. */
const GLIMPSE_S = 2;
/** Without a beat it takes as long as asystole does to show, or repeated dropouts would hide that. */
const BEATLESS_GLIMPSE_S = 5;
/** Beats, or their absence, are still believed in a burst of noise this short. */
const BRIEF_NOISE_S = 1.5;
/** Noise does not repeat itself: this many beats of one shape, with no longer wait, are a rhythm. */
const REPEATING_BEATS = 3;
const REPEATING_WITHIN_S = 2;

/** Sums up the leads as one state, and times how long the rhythm has been out of sight. */
export class SignalWatch implements SignalStatus {
  state: LeadState = 'usable';
  sinceS = 0;
  unreadable: Spell | null = null;
  /** The latest stretch whose beats mean nothing. */
  private blindFromS = -Infinity;
  private blindToS = -Infinity;
  private lastBeatS = -Infinity;
  private lastShapeId = -1;
  private repeatingBeats = 0;

  /** The state of the best lead. A fast, wide rhythm never rests and so passes for noise: that is put right. */
  stateOf(step: BeatTick): LeadState {
    for (const beat of step.beats) {
      const repeats = beat.shapeId >= 0 && beat.shapeId === this.lastShapeId;
      this.repeatingBeats = repeats ? this.repeatingBeats + 1 : 1;
      this.lastBeatS = beat.event.t;
      this.lastShapeId = beat.shapeId;
    }
    const state = bestLeadState(step.leads);
    if (state === 'noisy' && step.ventricles.wideRhythm) return 'usable';
    if (state !== 'noisy' || this.repeatingBeats < REPEATING_BEATS) return state;
    return step.endS - this.lastBeatS < REPEATING_WITHIN_S ? 'usable' : state;
  }

  update(state: LeadState, fromS: number, toS: number): void {
    if (state !== this.state) {
      this.state = state;
      this.sinceS = fromS;
    }
    if (state === 'usable') {
      const sawBeat = this.lastBeatS > this.sinceS;
      if (toS - this.sinceS >= (sawBeat ? GLIMPSE_S : BEATLESS_GLIMPSE_S)) this.unreadable = null;
      return;
    }
    const onsetS = this.unreadable?.onsetS ?? fromS;
    this.unreadable = { onsetS, durationS: toS - onsetS };
    if (state !== 'noisy' || this.isLongNoise(state, toS)) this.markBlind(fromS, toS);
  }

  isLongNoise(state: LeadState, nowS: number): boolean {
    return state === 'noisy' && nowS - (this.unreadable?.onsetS ?? nowS) > BRIEF_NOISE_S;
  }

  markBlind(fromS: number, toS: number): void {
    if (fromS - this.blindToS > GLIMPSE_S) this.blindFromS = fromS;
    this.blindToS = toS;
  }

  /** Whether beats could have been missed or made up at any time from `fromS` to `toS`. */
  wasBlind(fromS: number, toS = fromS): boolean {
    return fromS <= this.blindToS && toS >= this.blindFromS;
  }
}

function bestLeadState(leads: readonly Lead[]): LeadState {
  let best: LeadState = 'missing';
  for (const { state } of leads) {
    if (state === 'usable') return state;
    if (state === 'noisy' || best === 'missing') best = state;
  }
  return best;
}
