import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Subject } from 'rxjs';
import type { AlarmMessage } from '../../store/alarm-store';
import type { Stay } from '../../store/segments/segment';
import type { BedRecord, CareScope } from '../../store/ward-store';
import type { BedAction, RemarkEntry } from './entries';

/**
 * What has changed, told after it was stored (or after storing failed). Only the `Ledger` emits.
 * Subscribers run on the alarm path: they must be quick, must not throw, and must not append to the journal.
 */
@Injectable()
export class EventBus implements OnApplicationShutdown {
  readonly alarms$ = new Subject<AlarmMessage>();
  readonly beds$ = new Subject<{ record: BedRecord; action?: BedAction }>();
  readonly care$ = new Subject<CareScope>();
  /** Stays whose snapshot is to be deleted. */
  readonly forgotten$ = new Subject<Stay>();
  readonly remarks$ = new Subject<RemarkEntry>();

  onApplicationShutdown(): void {
    for (const subject of [this.alarms$, this.beds$, this.care$, this.forgotten$, this.remarks$])
      subject.complete();
  }
}
