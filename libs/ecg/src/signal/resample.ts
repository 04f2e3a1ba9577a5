import type { SampleBlock } from '@wardbeat/protocol';
import { Observable, type OperatorFunction, Subscriber } from 'rxjs';
import type { SnapshotContent } from '../snapshot/snapshot';
import type { Step } from './step';
import { Ticker } from './ticker';

/**
 * Turns blocks of any size and rate into steps of a quarter of a second at the analysis rate.
 * Completion emits one last step. The signal's memory is free for other streams once this one is over.
 *
 *     blocks  --a-b-------c-----|
 *     steps   ----1-------(234)-(5|)
 */
export function resample(saved?: SnapshotContent): OperatorFunction<SampleBlock, Step> {
  return (blocks$) =>
    new Observable((subscriber) => blocks$.subscribe(new TickingSubscriber(subscriber, saved)));
}

class TickingSubscriber extends Subscriber<SampleBlock> {
  private readonly ticker: Ticker;
  /** A subscriber can leave in the middle of a block, whose rest must not be written into freed memory. */
  private isBusy = false;

  constructor(destination: Subscriber<Step>, saved?: SnapshotContent) {
    super(destination);
    this.ticker = new Ticker(destination, saved);
    this.add(() => this.releaseIfDone());
  }

  override next(block: SampleBlock): void {
    this.take(block);
  }

  override complete(): void {
    this.take(null);
    super.complete();
  }

  private take(block: SampleBlock | null): void {
    if (this.isStopped) return;
    const wasBusy = this.isBusy;
    this.isBusy = true;
    try {
      if (block) this.ticker.push(block);
      else this.ticker.end();
    } catch (error) {
      this.error(error);
    }
    this.isBusy = wasBusy;
    this.releaseIfDone();
  }

  private releaseIfDone(): void {
    if (this.closed && !this.isBusy) this.ticker.release();
  }
}
