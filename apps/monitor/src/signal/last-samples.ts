import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { bedKey } from '@wardbeat/protocol';
import { filter, from, lastValueFrom, map, mergeMap } from 'rxjs';
import type { Stay } from '../store/segments/segment';
import { BedRegistry } from '../ward/beds/bed-registry';
import { EventBus } from '../ward/journal/event-bus';
import { SignalHistory } from './signal-history';

const BEDS_AT_ONCE = 64;

/** Finds in the history where a bed's signal ends, when no reading will say so: at start-up, in a silence, after a move. */
@Injectable()
export class LastSamples implements OnModuleInit {
  constructor(
    private readonly beds: BedRegistry,
    private readonly history: SignalHistory,
    private readonly bus: EventBus,
  ) {}

  async onModuleInit(): Promise<void> {
    const lookUp = mergeMap((stay: Stay) => this.lookUp(stay), BEDS_AT_ONCE);
    // An instance of a cluster that was cut off has missed the last readings.
    this.bus.alarms$
      .pipe(
        filter(({ type, kind, state }) => type === 'alarm' && kind === 'no-signal' && state === 'raised'),
        lookUp,
      )
      .subscribe();
    this.bus.beds$
      .pipe(
        filter(({ action }) => action === 'move'),
        map(({ record }) => record),
        lookUp,
      )
      .subscribe();
    await lastValueFrom(from(this.beds.all()).pipe(lookUp), { defaultValue: undefined });
  }

  private async lookUp(stay: Stay): Promise<void> {
    try {
      const lastSampleAt = await this.history.lastSampleAt(this.beds.withOrigin(stay));
      this.beds.takeReadings([
        { ward: stay.ward, bed: stay.bed, stay: stay.stay, lastSampleAt, beatCount: 0 },
      ]);
    } catch (error) {
      Logger.warn(`The waveform of ${bedKey(stay)} cannot be read: ${(error as Error).message}`, 'signal');
    }
  }
}
