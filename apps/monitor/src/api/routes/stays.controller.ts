import { Controller, Get, NotFoundException } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import type { BedAddress, Page, StayDetails, StaySummary } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import type { Principal } from '../../access/principal';
import { nameSchema } from '../../settings/schema';
import { firstOf } from '../../signal/merge-rows';
import { SignalHistory } from '../../signal/signal-history';
import { placeKey } from '../../store/segments/segment';
import { type StayRecord, StayStore } from '../../store/stay-store';
import { NEWEST_FIRST } from '../../store/time-range';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Address, ValidQuery } from '../http/inputs';
import { pageOf, pageQuery, readCursor, type StayQuery, stayQuery } from '../http/paging';
import { findStay } from './find-bed';

const staysQuery = pageQuery('desc', { ward: nameSchema.optional(), bed: nameSchema.optional() });
const OLDEST_FIRST = { ...NEWEST_FIRST, order: 'asc' } as const;

function summaryOf({ origin, care, relearnedAt, ...summary }: StayRecord): StaySummary {
  return summary;
}

@Controller('api/v1')
@ApiTags('Stays')
@Requires('viewer')
export class StaysController {
  constructor(
    private readonly beds: BedRegistry,
    private readonly stays: StayStore,
    private readonly signals: SignalHistory,
  ) {}

  @Get('stays')
  @ApiOperation({ summary: 'The stays that have ended, by the time of their discharge, the latest first' })
  list(
    @ValidQuery(staysQuery) query: z.output<typeof staysQuery>,
    @Caller() user: Principal,
  ): Page<StaySummary> {
    const after = readCursor(query, z.tuple([z.number(), z.string()]));
    const stays = this.stays.list({ ...query, after, wards: user.wards, limit: query.limit + 1 });
    return pageOf(stays.map(summaryOf), query.limit, (last) => [last.dischargedAt, placeKey(last)]);
  }

  @Get('beds/:ward/:bed/stay')
  @ApiOperation({ summary: 'Whose stay it is, and from when to when it has signal' })
  async one(@Address() address: BedAddress, @ValidQuery(stayQuery) query: StayQuery): Promise<StayDetails> {
    const stay = findStay(this.beds, address, query);
    const record = this.beds.recordOf(stay);
    const [firstRun, firstBeat, lastRunEnd, lastBeat] = await Promise.all([
      firstOf(this.signals.waveform(stay, OLDEST_FIRST)),
      firstOf(this.signals.beats(stay, OLDEST_FIRST)),
      this.signals.lastSampleAt(stay),
      firstOf(this.signals.beats(stay, NEWEST_FIRST)),
    ]);
    // Beats are kept for longer than the waveform.
    const timesMs = [firstRun?.t, firstBeat?.t, lastRunEnd, lastBeat?.t].flatMap((timeMs) => timeMs ?? []);
    const [firstSampleAt, lastSampleAt] =
      timesMs.length > 0 ? [Math.min(...timesMs), Math.max(...timesMs)] : [null, null];
    if (record) return { ...summaryOf(record), firstSampleAt, lastSampleAt };
    if (firstSampleAt === null) throw new NotFoundException('There is no such stay, or the bed is empty.');
    // An earlier release kept no record of a stay that ended, but its signal and alarms are there.
    return {
      ...stay,
      label: '',
      signal: null,
      admittedAt: firstSampleAt,
      dischargedAt: lastSampleAt,
      firstSampleAt,
      lastSampleAt,
    };
  }
}
