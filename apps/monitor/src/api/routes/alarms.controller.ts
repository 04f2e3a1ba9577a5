import { Controller, Get, HttpCode, HttpStatus, NotFoundException, Param, Post, Put } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { type Alarm, ALARM_KINDS, ALARM_PRIORITIES, type Page, type Strip } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import { maySee, type Principal, visibleWards } from '../../access/principal';
import { Strips } from '../../history/strips';
import { nameSchema } from '../../settings/schema';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Journal } from '../../ward/journal/journal';
import { Answers, AnswersPageOf } from '../http/answers';
import { ValidBody, ValidQuery } from '../http/inputs';
import { pageOf, pageQuery, readCursor, staySchema } from '../http/paging';

const alarmsQuery = pageQuery('desc', {
  ward: nameSchema.optional(),
  bed: nameSchema.optional(),
  stay: staySchema.optional(),
  kind: z.enum(ALARM_KINDS).optional(),
  priority: z.enum(ALARM_PRIORITIES).optional(),
  state: z.enum(['open', 'raised', 'acknowledged', 'cleared']).optional(),
  verdict: z.enum(['true', 'false', 'none']).optional(),
});
const verdictBody = z.strictObject({ verdict: z.boolean().nullable() });

@Controller('api/v1/alarms')
@Requires('viewer')
export class AlarmsController {
  constructor(
    private readonly alarms: AlarmBook,
    private readonly beds: BedRegistry,
    private readonly strips: Strips,
    private readonly journal: Journal,
  ) {}

  @Get()
  @ApiOperation({ summary: 'Open and past alarms in their latest state, newest first' })
  @AnswersPageOf('alarm')
  list(@ValidQuery(alarmsQuery) query: z.output<typeof alarmsQuery>, @Caller() user: Principal): Page<Alarm> {
    const { ward, bed, limit } = query;
    const stay = query.stay ?? (ward && bed ? this.beds.stayNumber({ ward, bed }) : undefined);
    const after = readCursor(query, z.tuple([z.number(), z.string()]));
    const alarms = this.alarms.list({ ...query, stay, after, wards: visibleWards(user), limit: limit + 1 });
    return pageOf(alarms, limit, ({ raisedAt, id }) => [raisedAt, id]);
  }

  @Get(':id')
  @ApiOperation({ summary: 'One alarm' })
  @Answers('alarm')
  one(@Param('id') id: string, @Caller() user: Principal): Alarm {
    const alarm = this.alarms.find(id);
    if (!alarm || !maySee(user, alarm.ward)) throw new NotFoundException('There is no alarm with this id.');
    return alarm;
  }

  @Get(':id/strip')
  @ApiOperation({ summary: 'The waveform and beats from 10 s before the onset to 10 s after the alarm' })
  @Answers('strip')
  strip(@Param('id') id: string, @Caller() user: Principal): Promise<Strip> {
    return this.strips.of(this.one(id, user));
  }

  @Post(':id/acknowledge')
  @HttpCode(HttpStatus.OK)
  @Requires('clinician')
  @ApiOperation({ summary: 'Acknowledge an alarm, or its reminder. At any other time this changes nothing' })
  @Answers('alarm')
  async acknowledge(@Param('id') id: string, @Caller() user: Principal): Promise<Alarm> {
    this.one(id, user);
    await this.journal.append({ type: 'acknowledge', id, at: Date.now(), user: user.name });
    return this.one(id, user);
  }

  @Put(':id/verdict')
  @Requires('clinician')
  @ApiOperation({ summary: 'Mark an alarm as true or false; null takes the mark away' })
  @Answers('alarm')
  async judge(
    @Param('id') id: string,
    @ValidBody(verdictBody) body: z.output<typeof verdictBody>,
    @Caller() user: Principal,
  ): Promise<Alarm> {
    this.one(id, user);
    await this.journal.append({ type: 'verdict', id, ...body, at: Date.now(), user: user.name });
    return this.one(id, user);
  }
}
