import { Injectable } from '@nestjs/common';
import { Database } from '../../store/database';
import { ChangeWriter } from '../../ward/journal/change-writer';
import { Deliveries } from '../../ward/journal/deliveries';
import type { Cursor } from './relay';

/** How far each output has come, kept in the store so that a restart carries on from there. */
@Injectable()
export class OutputCursors {
  constructor(
    private readonly database: Database,
    private readonly writer: ChangeWriter,
    private readonly deliveries: Deliveries,
  ) {}

  /**
   * A cursor that is new starts at `initial`. One past `end` is pulled back: it counted alarms that never
   * reached a full disk, and their numbers will be given out again.
   */
  open(name: string, initial: number, end: number): Cursor {
    const [saved] = this.database.all<{ position: number }>(
      'SELECT position FROM output_cursors WHERE name = ?',
      name,
    );
    let current: number;
    const save = (position: number): void => {
      current = position;
      const sql = 'INSERT OR REPLACE INTO output_cursors VALUES (?, ?)';
      this.writer.attempt(() => this.database.run(sql, name, position));
    };
    save(Math.min(saved?.position ?? initial, end));
    return {
      get: () => Math.max(current, this.deliveries.positionOf(name)),
      set: (position) => {
        save(position);
        this.deliveries.tell(name, position);
      },
    };
  }
}
