import { Module } from '@nestjs/common';
import { StoreModule } from '../store/store.module';
import { AlarmBook } from './alarms/alarm-book';
import { AlarmSeries } from './alarms/alarm-series';
import { BedRegistry } from './beds/bed-registry';
import { CarePlans } from './beds/care-plans';
import { DeviceBook } from './beds/device-book';
import { StayBook } from './beds/stay-book';
import { EndedSessions } from './ended-sessions';
import { ChangeWriter } from './journal/change-writer';
import { EventBus } from './journal/event-bus';
import { Ledger } from './journal/ledger';

const EXPORTED = [BedRegistry, CarePlans, AlarmBook, EndedSessions, Ledger, ChangeWriter, EventBus];

/** Beds, stays, limits and alarms as they are now, and the `Ledger` that changes them. A journal builds on it. */
@Module({
  imports: [StoreModule],
  providers: [AlarmSeries, StayBook, DeviceBook, ...EXPORTED],
  exports: EXPORTED,
})
export class WardStateModule {}
