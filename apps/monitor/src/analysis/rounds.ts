import { TICKS_PER_ROUND } from './messages';

/**
 * Shares beds out over the ticks of two rounds, which spreads the work of packing segments. A turn is a range of
 * keys, so its segments are neighbours in the store's index, and one commit writes few pages.
 */
export class Rounds<Bed> {
  private turns: Bed[][] = [];
  private ticks = 0;
  private isOutdated = true;

  constructor(private readonly beds: ReadonlyMap<string, Bed>) {}

  /** Beds came or went. That counts from the start of the next round. */
  noteChange(): void {
    this.isOutdated = true;
  }

  /** The beds to visit in this tick: those whose turn it is, and those whose turn is a round away. */
  next(): { due: readonly Bed[]; halfway: readonly Bed[] } {
    if (this.isOutdated && this.ticks % TICKS_PER_ROUND === 0) this.shareOut();
    const { turns } = this;
    const tick = this.ticks++;
    return { due: turns[tick % turns.length], halfway: turns[(tick + TICKS_PER_ROUND) % turns.length] };
  }

  private shareOut(): void {
    const sorted = [...this.beds].sort(([one], [other]) => (one < other ? -1 : 1)).map(([, bed]) => bed);
    const count = 2 * TICKS_PER_ROUND;
    const boundary = (turn: number): number => Math.ceil((turn * sorted.length) / count);
    this.turns = Array.from({ length: count }, (_, turn) => sorted.slice(boundary(turn), boundary(turn + 1)));
    this.isOutdated = false;
  }
}
