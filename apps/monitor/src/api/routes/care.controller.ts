import { Controller, Get, Put } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import { ALARM_CATALOGUE, ALARM_LIMIT_RANGES, type AlarmLimits } from '@wardbeat/alarms';
import {
  type AlarmKind,
  type Catalogue,
  type LimitSettings,
  METHOD_IDS,
  type MethodSettings,
} from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import type { Principal } from '../../access/principal';
import { limitsSchema, methodsSchema } from '../../settings/schema';
import type { CareScope } from '../../store/ward-store';
import { CarePlans } from '../../ward/beds/care-plans';
import type { CareEntry } from '../../ward/journal/entries';
import { Journal } from '../../ward/journal/journal';
import { Address, ValidBody } from '../http/inputs';

const methodsBody = z.strictObject({ methods: methodsSchema.nullable() });

function ofWardAndBed(setting: string): string[] {
  return [`wards/:ward/${setting}`, `beds/:ward/:bed/${setting}`];
}

@Controller('api/v1')
@Requires('viewer')
export class CareController {
  constructor(
    private readonly care: CarePlans,
    private readonly journal: Journal,
  ) {}

  @Get('catalogue')
  @ApiOperation({ summary: 'Every kind of alarm, limit and published method' })
  catalogue(): Catalogue {
    return {
      alarms: Object.entries(ALARM_CATALOGUE).map(([kind, alarm]) => ({ kind: kind as AlarmKind, ...alarm })),
      limits: Object.entries(ALARM_LIMIT_RANGES).map(([name, range]) => ({ name, ...range })),
      methods: [...METHOD_IDS],
    };
  }

  @Get(ofWardAndBed('limits'))
  @ApiOperation({ summary: 'The alarm limits: inherited, own and in effect' })
  limits(@Address() scope: CareScope): LimitSettings {
    return this.care.limitsOf(scope);
  }

  @Put(ofWardAndBed('limits'))
  @Requires('clinician')
  @ApiOperation({ summary: 'Replace the own limits; an empty object inherits all of them again' })
  async setLimits(
    @Address() scope: CareScope,
    @ValidBody(limitsSchema) limits: Partial<AlarmLimits>,
    @Caller() user: Principal,
  ): Promise<LimitSettings> {
    this.care.checkLimits(scope, limits);
    await this.append(scope, { limits }, user);
    return this.care.limitsOf(scope);
  }

  @Get(ofWardAndBed('methods'))
  @ApiOperation({ summary: 'The published methods that run as a second opinion' })
  methods(@Address() scope: CareScope): MethodSettings {
    return this.care.methodsOf(scope);
  }

  @Put(ofWardAndBed('methods'))
  @Requires('clinician')
  @ApiOperation({ summary: 'Choose the published methods; null inherits them again' })
  async setMethods(
    @Address() scope: CareScope,
    @ValidBody(methodsBody) body: z.output<typeof methodsBody>,
    @Caller() user: Principal,
  ): Promise<MethodSettings> {
    await this.append(scope, body, user);
    return this.care.methodsOf(scope);
  }

  private append(scope: CareScope, patch: CareEntry['patch'], user: Principal): Promise<void> {
    return this.journal.append({ type: 'care', ...scope, patch, at: Date.now(), user: user.name });
  }
}
