import { Injectable, Logger } from '@nestjs/common';
import { type AlarmMessage, AlarmStore } from '../../store/alarm-store';
import { Database } from '../../store/database';
import { RemarkStore } from '../../store/remark-store';
import { SignalFiles } from '../../store/signal-files';
import type { SqliteFile } from '../../store/sqlite-file';
import { StayStore } from '../../store/stay-store';
import { WardStore } from '../../store/ward-store';
import { EndedSessions } from '../ended-sessions';
import type { Change } from './entries';

const MAX_UNSAVED_CHANGES = 50_000;
const RETRY_AFTER_MS = 1000;

/**
 * Writes changes to the store, and never throws. While the store fails, as on a full disk, segments and
 * snapshots are lost, and all other changes wait in memory for it to recover.
 */
@Injectable()
export class ChangeWriter {
  lastFailure: { at: number; message: string } | null = null;
  lostSegments = 0;
  /** In a cluster, saves the journal's position in the transaction of the changes that led to it. */
  writeBookmark?: () => void;
  private unsaved: Change[] = [];
  private readonly logger = new Logger('store');

  constructor(
    private readonly database: Database,
    private readonly signals: SignalFiles,
    private readonly alarms: AlarmStore,
    private readonly wards: WardStore,
    private readonly stays: StayStore,
    private readonly remarks: RemarkStore,
    private readonly sessions: EndedSessions,
  ) {}

  write(changes: readonly Change[]): void {
    const backingOff = this.unsaved.length > 0 && this.failedWithin(RETRY_AFTER_MS);
    if (!backingOff && this.commit([...this.unsaved, ...changes])) {
      this.unsaved = [];
      return;
    }
    for (const change of changes) {
      if (change.type === 'segment') this.lostSegments++;
      else if (change.type !== 'snapshot') this.unsaved.push(change);
    }
    if (!backingOff) this.saveUnsaved();
    if (this.unsaved.length > MAX_UNSAVED_CHANGES) this.unsaved = this.unsaved.slice(-MAX_UNSAVED_CHANGES);
  }

  saveUnsaved(): void {
    if (this.commit(this.unsaved)) this.unsaved = [];
  }

  unsavedAlarms(): AlarmMessage[] {
    return this.unsaved.flatMap((change) => (change.type === 'alarm' ? change.message : []));
  }

  failedWithin(periodMs: number): boolean {
    return this.lastFailure !== null && Date.now() - this.lastFailure.at < periodMs;
  }

  /** Runs other work on the store as one transaction, so that its failure raises the storage alarm too. */
  attempt(work: () => void, file: SqliteFile = this.database): boolean {
    try {
      file.transaction(work);
      return true;
    } catch (error) {
      this.noteFailure((error as Error).message);
      this.signals.main.forgetWrites();
      return false;
    }
  }

  /** Also for those who store signal, wherever they do. */
  noteFailure(message: string, lostSegments = 0): void {
    if (!this.failedWithin(60 * RETRY_AFTER_MS)) this.logger.error(`Cannot write to the store: ${message}`);
    this.lastFailure = { at: Date.now(), message };
    this.lostSegments += lostSegments;
  }

  private commit(changes: readonly Change[]): boolean {
    if (changes.length === 0 && !this.writeBookmark) return true;
    return this.attempt(() => {
      for (const change of changes) this.writeOne(change);
      this.writeBookmark?.();
    });
  }

  private writeOne(change: Change): void {
    switch (change.type) {
      case 'segment':
        return this.signals.main.write(change.segment, change.at);
      case 'snapshot':
        return this.signals.main.remember(change.stay, change.snapshot, [], change.at);
      case 'forgotten':
        return this.signals.main.deleteMemory(change.stay);
      case 'alarm':
        return this.alarms.write(change.message, change.at);
      case 'bed':
        return this.wards.writeBed(change.record);
      case 'past-stay':
        return this.stays.write(change.record, change.at);
      case 'alarms-moved':
        return this.alarms.move(change.from, change.to);
      case 'remark':
        return change.action === 'add'
          ? this.remarks.write(change.stay, change.remark, change.at)
          : this.remarks.delete(change.stay, change.remark.kind, change.remark.record.id);
      case 'care':
        return this.wards.writeCare(change.record);
      case 'audit':
        return this.wards.writeAudit(change.record);
      case 'ended-session':
        return this.sessions.write(change.id, change.at);
    }
  }
}
