import type { JsMsg } from '@nats-io/jetstream';
import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { filter, firstValueFrom, from, type Observable, startWith, Subject, switchMap, timeout } from 'rxjs';
import { Database } from '../../store/database';
import { ChangeWriter } from '../../ward/journal/change-writer';
import type { JournalEntry } from '../../ward/journal/entries';
import { Ledger } from '../../ward/journal/ledger';
import { Roster } from '../leases/roster';
import { Nats } from '../nats/nats';
import { readStream } from '../nats/read-stream';
import { JOURNAL_STREAM, JOURNAL_SUBJECT } from '../nats/subjects';
import { type Bookmark, readBookmark, writeBookmark } from './bookmark';
import { Outbox } from './outbox';
import { decodeMessage, type JournalMessage, type JournalRecord } from './records';

/** Applies the cluster's journal to this instance's store. Every instance comes to the same state. */
@Injectable()
export class Replica implements OnModuleInit {
  readonly applied$ = new Subject<JournalMessage>();
  readonly roster: Roster;
  private readonly state: Bookmark;
  private readonly stopping = new AbortController();

  constructor(
    private readonly nats: Nats,
    private readonly outbox: Outbox,
    private readonly ledger: Ledger,
    database: Database,
    writer: ChangeWriter,
  ) {
    this.state = readBookmark(database) as Bookmark;
    this.roster = new Roster(this.state.roster);
    writer.writeBookmark = () => writeBookmark(database, this.state);
  }

  get clusterId(): string {
    return this.state.clusterId;
  }

  get position(): number {
    return this.state.position;
  }

  deliveredTo(output: string): number {
    return this.state.delivered[output] ?? 0;
  }

  /** Writes a record, and resolves once this instance has applied it. */
  async commit(record: JournalRecord, timeoutMs: number): Promise<void> {
    const stored = new Promise<number>((resolve) => this.outbox.send(record, resolve));
    const reached = (seq: number): Observable<unknown> =>
      this.applied$.pipe(
        startWith(null),
        filter(() => this.position >= seq),
      );
    await firstValueFrom(from(stored).pipe(switchMap(reached), timeout(timeoutMs)));
  }

  /** An instance that cannot follow the journal must not serve. It ends, and its next start puts it right. */
  onModuleInit(): void {
    this.follow().catch((error: Error) => {
      Logger.error(`This instance has to stop. ${error.message}`, 'cluster');
      process.exit(1);
    });
  }

  stop(): void {
    this.stopping.abort();
  }

  private async follow(): Promise<void> {
    const range = { stream: JOURNAL_STREAM, subjects: JOURNAL_SUBJECT, from: { seq: this.position + 1 } };
    for await (const message of readStream(this.nats, range, this.stopping.signal)) {
      if (message.seq > this.position + 1)
        throw new Error('The journal no longer holds what it missed; when started again it copies a store.');
      if (message.seq > this.position) this.apply(message);
    }
  }

  /** One message is one transaction, so that every store goes through the same steps. */
  private apply(stored: JsMsg): void {
    const message = decodeMessage(stored.string());
    const entries = this.admit(message, stored.seq, stored.time.getTime());
    this.state.position = stored.seq;
    try {
      this.ledger.apply(entries);
    } catch (error) {
      // Every instance meets the same entry, so to stop here would stop them all.
      Logger.error(`Journal message ${stored.seq} was skipped: ${(error as Error).stack}`, 'cluster');
    }
    this.applied$.next(message);
  }

  /** Updates the cluster's own state, and gives the entries that pass the fence. */
  private admit({ sender, records }: JournalMessage, seq: number, timeMs: number): JournalEntry[] {
    const { roster, state } = this;
    const entries: JournalEntry[] = [];
    roster.advance(timeMs);
    for (const record of records) {
      if ('fence' in record && record.fence && !roster.honours(record.fence)) continue;
      switch (record.type) {
        case 'entry':
          entries.push(record.entry);
          break;
        case 'checkpoint':
          roster.checkpoint(record.fence.partition, record.timeMs);
          break;
        case 'renewal':
          roster.renew(sender, record);
          break;
        case 'leave':
          roster.remove(sender);
          break;
        case 'delivered':
          state.delivered[record.output] = Math.max(record.position, this.deliveredTo(record.output));
      }
    }
    roster.settle(seq);
    return entries;
  }
}
