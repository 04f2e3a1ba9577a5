import { Controller, Get } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { type BeatShape, type Bed, type BedAddress, bedKey, type Page } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import { maySee, type Principal } from '../../access/principal';
import { nameSchema } from '../../settings/schema';
import { SignalHistory } from '../../signal/signal-history';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Answers, AnswersPageOf } from '../http/answers';
import { Address, ValidQuery } from '../http/inputs';
import { pageOf, pageQuery, readCursor } from '../http/paging';
import { findBed } from './find-bed';

const bedsQuery = pageQuery('asc', { ward: nameSchema.optional() });

/** Bed 2 comes before bed 10. */
const naturalOrder = new Intl.Collator('en', { numeric: true });

@Controller('api/v1/beds')
@Requires('viewer')
export class BedsController {
  constructor(
    private readonly beds: BedRegistry,
    private readonly signals: SignalHistory,
  ) {}

  @Get()
  @ApiOperation({ summary: 'The beds, by name. `from` and `to` keep those with a signal in that time' })
  @AnswersPageOf('bed')
  list(@ValidQuery(bedsQuery) query: z.output<typeof bedsQuery>, @Caller() principal: Principal): Page<Bed> {
    const after = readCursor(query, z.string());
    const sign = query.order === 'asc' ? 1 : -1;
    const compare = (a: string, b: string): number =>
      sign * (naturalOrder.compare(a, b) || a.localeCompare(b));
    const beds = this.beds
      .all()
      .filter(({ ward }) => maySee(principal, ward) && ward === (query.ward ?? ward))
      .filter((record) => after === undefined || compare(bedKey(record), after) > 0)
      .map((record) => this.beds.describe(record))
      .filter((bed) => (bed.lastSampleAt ?? 0) >= query.from && (bed.admittedAt ?? 0) < query.to)
      .sort((a, b) => compare(bedKey(a), bedKey(b)));
    return pageOf(beds, query.limit, bedKey);
  }

  @Get(':ward/:bed')
  @ApiOperation({ summary: 'One bed' })
  @Answers('bed')
  one(@Address() address: BedAddress): Bed {
    return this.beds.describe(findBed(this.beds, address).record);
  }

  @Get(':ward/:bed/shapes')
  @ApiOperation({ summary: 'The beat shapes that the analysis has learned from the patient' })
  async shapes(@Address() address: BedAddress): Promise<Page<BeatShape>> {
    return { items: await this.signals.shapes(findBed(this.beds, address).record), next: null };
  }
}
