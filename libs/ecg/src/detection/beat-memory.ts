import { clamp, rateFor, toward } from '../numbers';
import type { Memo } from '../snapshot/memo';

const DEFAULT_RR_S = 0.8;
const RR_MEMORY_BEATS = 8;

/** Limits, as shares of the usual interval, so that one pause or false beat does not carry the means far. */
const SHORTEST = 0.5;
const LONGEST = 1.6;
const MAX_CHANGE = 0.5;

/** What the detector remembers of the peaks that it accepted and rejected. */
export class BeatMemory {
  lastSample = -Infinity;
  /** The joint envelope at the last beat. */
  lastHeight = 1;
  lastMatch = 0;
  lastRrS = DEFAULT_RR_S;
  usualRrS = DEFAULT_RR_S;
  /** The mean change from one interval to the next, as a share of the usual one. */
  irregularity = 0.3;
  /** The mean correlation of the recent beats with their shapes. */
  usualMatch = 0;
  usualRejectedHeight = 0;
  /** The highest peak rejected since the last beat. */
  highestRejected = 0;
  private intervalCount = 0;

  accept(sample: number, rrS: number | null, height: number, match: number): void {
    this.lastSample = sample;
    this.lastHeight = height;
    this.lastMatch = match;
    this.usualMatch = toward(this.usualMatch, match, 1 / RR_MEMORY_BEATS);
    this.highestRejected = 0;
    if (rrS === null) return;
    const rate = rateFor(++this.intervalCount, RR_MEMORY_BEATS);
    const change = Math.min(MAX_CHANGE, Math.abs(rrS - this.lastRrS) / this.usualRrS);
    this.irregularity = toward(this.irregularity, change, 1 / RR_MEMORY_BEATS);

    this.usualRrS = toward(
      this.usualRrS,
      clamp(rrS, SHORTEST * this.usualRrS, LONGEST * this.usualRrS),
      rate,
    );
    this.lastRrS = rrS;
  }

  reject(height: number): void {
    this.usualRejectedHeight = toward(this.usualRejectedHeight, height, 1 / RR_MEMORY_BEATS);
    this.highestRejected = Math.max(this.highestRejected, height);
  }

  remember(memo: Memo): void {
    this.lastHeight = memo.number(this.lastHeight);
    this.lastMatch = memo.number(this.lastMatch);
    this.lastRrS = memo.number(this.lastRrS);
    this.usualRrS = memo.number(this.usualRrS);
    this.irregularity = memo.number(this.irregularity);
    this.usualMatch = memo.number(this.usualMatch);
    this.usualRejectedHeight = memo.number(this.usualRejectedHeight);
    this.intervalCount = memo.number(this.intervalCount);
  }
}
