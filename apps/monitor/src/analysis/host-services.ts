import { Inject, Injectable } from '@nestjs/common';
import { SETTINGS, type Settings } from '../settings/schema';
import { AlarmBook } from '../ward/alarms/alarm-book';
import { BedRegistry } from '../ward/beds/bed-registry';
import { CarePlans } from '../ward/beds/care-plans';
import { EventBus } from '../ward/journal/event-bus';
import { RejectedFrameLog } from './rejected-frame-log';
import { StayMemory } from './stay-memory';

/** What every `BedHost` works with. Hosts are not providers, as a cluster makes one for each lease. */
@Injectable()
export class HostServices {
  constructor(
    @Inject(SETTINGS) readonly settings: Settings,
    readonly beds: BedRegistry,
    readonly care: CarePlans,
    readonly alarms: AlarmBook,
    readonly bus: EventBus,
    readonly rejected: RejectedFrameLog,
    readonly memory: StayMemory,
  ) {}
}
