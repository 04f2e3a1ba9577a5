import { Injectable } from '@nestjs/common';
import type { Deliveries } from '../../ward/journal/deliveries';
import { Outbox } from './outbox';
import { Replica } from './replica';

/** The leader tells the others through the journal. */
@Injectable()
export class SharedDeliveries implements Deliveries {
  constructor(
    private readonly outbox: Outbox,
    private readonly replica: Replica,
  ) {}

  positionOf(output: string): number {
    return this.replica.deliveredTo(output);
  }

  tell(output: string, position: number): void {
    this.outbox.send({ type: 'delivered', output, position });
  }
}
