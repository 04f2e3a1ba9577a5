import { Controller, Get, NotFoundException } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import {
  type BedAddress,
  type Live,
  METHOD_IDS,
  type MethodId,
  type Page,
  type VitalsEvent,
  type WaveformEvent,
  type WaveletBands,
} from '@wardbeat/protocol';
import { z } from 'zod';
import { Requires } from '../../access/access.guard';
import { Corrections } from '../../history/corrections';
import { waveletBands, waveletRange } from '../../history/wavelet-bands';
import { allOf } from '../../signal/merge-rows';
import { SignalHistory } from '../../signal/signal-history';
import { type Finding, methodOf, waveformEvent } from '../../store/segments/segment';
import { MINUTE_MS } from '../../store/signal-source';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { AnswersPageOf } from '../http/answers';
import { Address, ValidQuery } from '../http/inputs';
import { pageOf, pageQuery, type PageRequest, readCursor, staySchema, timeSchema } from '../http/paging';
import { findBed, findStay } from './find-bed';
import { everyStep, remainingRange, timePage, waveformPage } from './time-pages';

/** Steps under a minute are read from the vitals of every second. A page reads at most this many. */
const MAX_SECONDS_READ = 3600;

const stay = staySchema.optional();
const historyQuery = pageQuery('asc', { stay });
const opinionQuery = pageQuery('asc', { stay, method: z.enum(METHOD_IDS).optional() });
const vitalsQuery = pageQuery('asc', { stay, step: z.coerce.number().int().min(1).max(86_400).default(1) });
const waveletQuery = z.strictObject({
  stay,
  from: timeSchema.optional(),
  to: timeSchema.optional(),
  lead: z.string().optional(),
});

type HistoryQuery = z.output<typeof historyQuery>;
type OpinionQuery = z.output<typeof opinionQuery>;

@Controller('api/v1/beds/:ward/:bed')
@Requires('viewer')
export class HistoryController {
  constructor(
    private readonly beds: BedRegistry,
    private readonly signals: SignalHistory,
    private readonly corrections: Corrections,
  ) {}

  @Get('beats')
  @ApiOperation({ summary: 'The beats of the default analysis, or of the published `method`' })
  @AnswersPageOf('beat')
  async beats(
    @Address() address: BedAddress,
    @ValidQuery(opinionQuery) query: OpinionQuery,
  ): Promise<Page<Live<Finding>>> {
    if (query.method) return this.findings('beat', address, query);
    const beats = this.corrections.beats(findStay(this.beds, address, query), remainingRange(query));
    return addressed(await timePage(beats, query.limit), address);
  }

  @Get('rhythms')
  @ApiOperation({ summary: 'The changes of rhythm' })
  @AnswersPageOf('rhythm')
  rhythms(
    @Address() address: BedAddress,
    @ValidQuery(historyQuery) query: HistoryQuery,
  ): Promise<Page<Live<Finding>>> {
    return this.findings('rhythm', address, query);
  }

  @Get('windows')
  @ApiOperation({ summary: "The published methods' verdicts on whole stretches of signal" })
  @AnswersPageOf('window')
  windows(
    @Address() address: BedAddress,
    @ValidQuery(opinionQuery) query: OpinionQuery,
  ): Promise<Page<Live<Finding>>> {
    return this.findings('window', address, query);
  }

  @Get('vitals')
  @ApiOperation({ summary: 'Trends: the vitals every `step` seconds' })
  @AnswersPageOf('vitals')
  async vitals(
    @Address() address: BedAddress,
    @ValidQuery(vitalsQuery) query: z.output<typeof vitalsQuery>,
  ): Promise<Page<Live<VitalsEvent>>> {
    const [stay, range] = [findStay(this.beds, address, query), remainingRange(query)];
    const stepMs = query.step * 1000;
    const byMinute = stepMs >= MINUTE_MS;
    const vitals = byMinute
      ? this.signals.vitalsByMinute(stay, range)
      : this.signals.vitalsBySecond(stay, range);
    const limit = byMinute ? query.limit : Math.min(query.limit, Math.floor(MAX_SECONDS_READ / query.step));
    return addressed(await timePage(everyStep(vitals, stepMs), limit), address);
  }

  @Get('waveform')
  @ApiOperation({ summary: 'The samples as the device sent them. A hole between two items is a gap' })
  @AnswersPageOf('waveform')
  async waveform(
    @Address() address: BedAddress,
    @ValidQuery(historyQuery) query: HistoryQuery,
  ): Promise<Page<Live<WaveformEvent>>> {
    const runs = this.signals.wholeRuns(findStay(this.beds, address, query), remainingRange(query));
    const { items, next } = await waveformPage(runs, query);
    return { items: items.map((run) => waveformEvent(address, run)), next };
  }

  @Get('wavelet')
  @ApiOperation({ summary: 'The wavelet bands of one lead, by default over the last 10 s' })
  async wavelet(
    @Address() address: BedAddress,
    @ValidQuery(waveletQuery) query: z.output<typeof waveletQuery>,
  ): Promise<WaveletBands> {
    const range = waveletRange(query, findBed(this.beds, address).lastSampleAt ?? 0);
    const bands = waveletBands(
      await allOf(this.signals.waveform(findStay(this.beds, address, query), range)),
      query.lead,
    );
    if (!bands) throw new NotFoundException('No waveform of this lead is stored for this time.');
    return bands;
  }

  private async findings(
    type: Finding['type'],
    address: BedAddress,
    query: PageRequest & { stay?: number; method?: MethodId },
  ): Promise<Page<Live<Finding>>> {
    const { limit, method } = query;
    const after = readCursor(query, z.tuple([z.number(), z.string()]));
    const findings = await this.signals.findings(findStay(this.beds, address, query), query, {
      type,
      method,
      after,
      limit: limit + 1,
    });
    return addressed(
      pageOf(findings, limit, (last) => [last.t, methodOf(last)]),
      address,
    );
  }
}

function addressed<Item>({ items, next }: Page<Item>, address: BedAddress): Page<Live<Item>> {
  return { items: items.map((item) => ({ ...item, ...address })), next };
}
