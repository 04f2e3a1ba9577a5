import { randomUUID } from 'node:crypto';
import {
  Controller,
  Delete,
  Get,
  HttpCode,
  HttpStatus,
  NotFoundException,
  Param,
  Post,
  ServiceUnavailableException,
} from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { HOUR_MS, SECOND_MS } from '@wardbeat/display';
import {
  BEAT_LABELS,
  type BeatEvent,
  type BedAddress,
  type Correction,
  InputError,
  MAX_STRIP_MS,
  type NewCorrection,
  type NewStrip,
  type Outline,
  type Page,
  type Remark,
  type SavedStrip,
  type Strip,
} from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import type { Principal } from '../../access/principal';
import { Corrections } from '../../history/corrections';
import { outlineOf } from '../../history/outline';
import { allOf } from '../../signal/merge-rows';
import { SignalHistory } from '../../signal/signal-history';
import { type RemarkKind, RemarkStore, type StoredRemark } from '../../store/remark-store';
import { packEvents, unpackEvents } from '../../store/segments/event-codec';
import { type Stay, waveformEvent } from '../../store/segments/segment';
import { packWaveform, unpackWaveform } from '../../store/segments/waveform-codec';
import { LAST_DATE_MS } from '../../store/time-range';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Journal } from '../../ward/journal/journal';
import { Address, noteSchema, ValidBody, ValidQuery } from '../http/inputs';
import { pageOfSorted, pageQuery, staySchema, type StayQuery, stayQuery, timeSchema } from '../http/paging';
import { findStay } from './find-bed';

const MAX_OUTLINE_STEPS = 100_000;
/** The display filter needs this much signal before a strip. */
const SETTLING_MS = 4 * SECOND_MS;
/** A strip must fit one entry of a cluster's journal. */
const MAX_STRIP_BYTES = 500_000;

const outlineQuery = z
  .strictObject({
    stay: staySchema.optional(),
    from: timeSchema,
    to: timeSchema,
    step: z.coerce.number().int().min(10).default(40),
    lead: z.string().optional(),
  })
  .refine(({ from, to, step }) => to > from && to - from <= Math.min(HOUR_MS, MAX_OUTLINE_STEPS * step), {
    path: ['to'],
    message: `must be after "from", by at most an hour and ${MAX_OUTLINE_STEPS} steps`,
  });
const remarksQuery = pageQuery('desc', { stay: staySchema.optional() });
type RemarksQuery = z.output<typeof remarksQuery>;

const time = z.number().min(0).max(LAST_DATE_MS);
const stripBody = z
  .strictObject({
    from: time,
    to: time,
    note: noteSchema.default(''),
    measures: z
      .array(z.strictObject({ from: time, to: time, text: z.string().max(100) }))
      .max(10)
      .default([]),
  })
  .refine(({ from, to }) => to > from && to - from <= MAX_STRIP_MS, {
    path: ['to'],
    message: `must be after "from", by at most ${MAX_STRIP_MS / SECOND_MS} s`,
  });
const correctionBody = z.strictObject({
  t: time,
  label: z.enum(BEAT_LABELS),
  family: z.boolean().default(false),
});

const signedBy = ({ name }: Principal): Remark => ({ id: randomUUID(), savedAt: Date.now(), savedBy: name });

@Controller('api/v1/beds/:ward/:bed')
@ApiTags('Review')
@Requires('viewer')
export class ReviewController {
  constructor(
    private readonly beds: BedRegistry,
    private readonly signals: SignalHistory,
    private readonly corrections: Corrections,
    private readonly remarks: RemarkStore,
    private readonly journal: Journal,
  ) {}

  @Get('outline')
  @ApiOperation({ summary: 'The lowest and highest sample of a lead in every `step` milliseconds' })
  outline(
    @Address() address: BedAddress,
    @ValidQuery(outlineQuery) query: z.output<typeof outlineQuery>,
  ): Promise<Outline> {
    const range = { from: query.from, to: query.to };
    return outlineOf(
      this.signals.waveform(findStay(this.beds, address, query), range),
      range,
      query.step,
      query.lead,
    );
  }

  @Get('strips')
  @ApiOperation({ summary: 'The saved strips without their signal, the latest first' })
  strips(@Address() address: BedAddress, @ValidQuery(remarksQuery) query: RemarksQuery): Page<SavedStrip> {
    return pageOfSorted(
      this.remarks.list(findStay(this.beds, address, query), 'strip'),
      query,
      ({ savedAt }) => savedAt,
    );
  }

  @Get('strips/:id')
  @ApiOperation({ summary: 'A saved strip with its waveform and beats' })
  strip(
    @Address() address: BedAddress,
    @Param('id') id: string,
    @ValidQuery(stayQuery) query: StayQuery,
  ): SavedStrip & Strip {
    const { record, content } = this.find(findStay(this.beds, address, query), 'strip', id);
    const runs = unpackWaveform(new Uint8Array(Buffer.from(content.waveform, 'base64')));
    const beats = (unpackEvents(content.beats) as BeatEvent[]).map((beat) => ({ ...beat, ...address }));
    return { ...record, waveform: runs.map((run) => waveformEvent(address, run)), beats };
  }

  @Post('strips')
  @Requires('clinician')
  @ApiOperation({ summary: 'Save a copy of a stretch of signal, with a note and readings' })
  async saveStrip(
    @Address() address: BedAddress,
    @ValidQuery(stayQuery) query: StayQuery,
    @ValidBody(stripBody) body: NewStrip,
    @Caller() user: Principal,
  ): Promise<SavedStrip> {
    const stay = findStay(this.beds, address, query);
    const range = { from: body.from - SETTLING_MS, to: body.to };
    const runs = await allOf(this.signals.waveform(stay, range));
    if (!runs.some(({ endMs }) => endMs > body.from))
      throw new NotFoundException('No waveform is stored for this time.');
    const waveform = packWaveform(runs);
    if (waveform.length > MAX_STRIP_BYTES)
      throw new InputError('This strip has too many samples; choose a shorter time.');
    const content = {
      waveform: Buffer.from(waveform).toString('base64'),
      beats: packEvents(await allOf(this.corrections.beats(stay, range))),
    };
    const record = { ...body, ...signedBy(user) };
    await this.add(stay, { kind: 'strip', record, content });
    return record;
  }

  @Delete('strips/:id')
  @HttpCode(HttpStatus.NO_CONTENT)
  @Requires('clinician')
  @ApiOperation({ summary: 'Delete a saved strip' })
  deleteStrip(
    @Address() address: BedAddress,
    @Param('id') id: string,
    @ValidQuery(stayQuery) query: StayQuery,
    @Caller() user: Principal,
  ): Promise<void> {
    return this.remove(findStay(this.beds, address, query), 'strip', id, user);
  }

  @Get('corrections')
  @ApiOperation({ summary: 'The corrections of beat labels, the latest first' })
  list(@Address() address: BedAddress, @ValidQuery(remarksQuery) query: RemarksQuery): Page<Correction> {
    return pageOfSorted(
      this.remarks.list(findStay(this.beds, address, query), 'correction'),
      query,
      ({ savedAt }) => savedAt,
    );
  }

  @Post('corrections')
  @Requires('clinician')
  @ApiOperation({ summary: 'Give a beat, or with `family` every beat of its shape, another label' })
  async correct(
    @Address() address: BedAddress,
    @ValidQuery(stayQuery) query: StayQuery,
    @ValidBody(correctionBody) body: NewCorrection,
    @Caller() user: Principal,
  ): Promise<Correction> {
    const stay = findStay(this.beds, address, query);
    const { t, stepsMs } = await this.corrections.resolve(stay, body);
    const record = { ...body, t, beats: stepsMs.length, ...signedBy(user) };
    await this.add(stay, { kind: 'correction', record, content: stepsMs });
    return record;
  }

  @Delete('corrections/:id')
  @HttpCode(HttpStatus.NO_CONTENT)
  @Requires('clinician')
  @ApiOperation({ summary: 'Undo a correction' })
  undo(
    @Address() address: BedAddress,
    @Param('id') id: string,
    @ValidQuery(stayQuery) query: StayQuery,
    @Caller() user: Principal,
  ): Promise<void> {
    return this.remove(findStay(this.beds, address, query), 'correction', id, user);
  }

  private find<Kind extends RemarkKind>(stay: Stay, kind: Kind, id: string): StoredRemark<Kind> {
    const remark = this.remarks.find(stay, kind, id);
    if (!remark) throw new NotFoundException(`This stay has no ${kind} with this id.`);
    return remark;
  }

  private async add(stay: Stay, remark: StoredRemark): Promise<void> {
    const { id, savedAt, savedBy } = remark.record;
    await this.journal.append({ type: 'remark', action: 'add', stay, remark, at: savedAt, user: savedBy });
    if (!this.remarks.find(stay, remark.kind, id))
      throw new ServiceUnavailableException('The store is failing. This waits in memory until it recovers.');
  }

  private async remove(stay: Stay, kind: RemarkKind, id: string, user: Principal): Promise<void> {
    const { record } = this.find(stay, kind, id);
    await this.journal.append({
      type: 'remark',
      action: 'remove',
      stay,
      remark: { kind, record },
      at: Date.now(),
      user: user.name,
    });
  }
}
