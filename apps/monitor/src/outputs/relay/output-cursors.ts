import { Injectable } from '@nestjs/common';
import { Database } from '../../store/database';
import { ChangeWriter } from '../../ward/journal/change-writer';
import { Deliveries } from '../../ward/journal/deliveries';
import type { Cursor } from './relay';
import { storedCursor } from './stored-cursor';

/** How far each output has come, here or on any other instance. */
@Injectable()
export class OutputCursors {
  constructor(
    private readonly database: Database,
    private readonly writer: ChangeWriter,
    private readonly deliveries: Deliveries,
  ) {}

  open(name: string, initial: number, end: number): Cursor {
    const own = storedCursor(this.database, name, { initial, end }, (work) => this.writer.attempt(work));
    return {
      get: () => Math.max(own.get(), this.deliveries.positionOf(name)),
      set: (position) => {
        own.set(position);
        this.deliveries.tell(name, position);
      },
    };
  }
}
