import type { BedAddress } from '@wardbeat/protocol';

/** The analysis of all beds that this instance is responsible for. */
export abstract class Hosting {
  abstract readonly bedCount: number;

  abstract start(): Promise<void>;

  /** Resolves when the analysis has nothing more for the journal. */
  abstract stop(): Promise<void>;

  /** How far the analysis is behind. */
  abstract lagMs(nowMs: number): number;

  /** False when the bed is not being monitored. */
  abstract forward(address: BedAddress, topic: string, payload: Uint8Array, arrivalMs: number): boolean;

  /** Starts a bed ahead of its entry in the journal, so that its first frames need not wait. */
  abstract startNewBed(address: BedAddress, at: number): void;
}
