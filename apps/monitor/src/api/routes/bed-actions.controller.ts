import {
  ConflictException,
  Controller,
  Delete,
  HttpCode,
  HttpStatus,
  Inject,
  Post,
  Put,
} from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Bed, type BedAddress, type BedState, SYSTEM_BED } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import type { Principal } from '../../access/principal';
import { SETTINGS, type Settings } from '../../settings/schema';
import type { BedRecord } from '../../store/ward-store';
import { BedRegistry } from '../../ward/beds/bed-registry';
import type { BedAction } from '../../ward/journal/entries';
import { Journal } from '../../ward/journal/journal';
import { Answers } from '../http/answers';
import { Address, ValidBody } from '../http/inputs';
import { findBed } from './find-bed';

const MAX_LABEL_LENGTH = 200;
const AUDIO_PAUSE_S = { default: 120, max: 900 };

const label = z.string().max(MAX_LABEL_LENGTH);
const admitBody = z.strictObject({ label: label.default('') });
const labelBody = z.strictObject({ label });
const pauseBody = z.strictObject({
  seconds: z.number().min(0).max(AUDIO_PAUSE_S.max).default(AUDIO_PAUSE_S.default),
});

const OCCUPIED: BedState[] = ['monitoring', 'standby'];

/** The states from which each action makes sense. A patient can be admitted to any bed, even a new one. */
const ALLOWED_FROM: Record<Exclude<BedAction, 'admit'>, BedState[]> = {
  label: OCCUPIED,
  standby: OCCUPIED,
  resume: OCCUPIED,
  discharge: OCCUPIED,
  relearn: ['monitoring'],
  remove: ['discharged'],
};

@Controller('api/v1/beds/:ward/:bed')
@ApiTags('Beds')
@Requires('clinician')
export class BedActionsController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly beds: BedRegistry,
    private readonly journal: Journal,
  ) {}

  @Post('admit')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: "Begin a new patient's stay, with nothing inherited from the last" })
  @Answers('bed')
  admit(
    @Address() address: BedAddress,
    @ValidBody(admitBody) body: z.output<typeof admitBody>,
    @Caller() user: Principal,
  ): Promise<Bed> {
    if (address.ward === SYSTEM_BED.ward)
      throw new ConflictException(`The ward ${address.ward} is reserved.`);
    if (!this.beds.find(address) && this.beds.count >= this.settings.max.beds) {
      throw new ConflictException(`The monitor has ${this.beds.count} beds, which is the setting max.beds.`);
    }
    const patch = {
      ...this.nextStay(address),
      ...body,
      state: 'monitoring',
      admittedAt: Date.now(),
    } as const;
    return this.act('admit', address, patch, user);
  }

  @Put('label')
  @ApiOperation({ summary: "Change the patient's label" })
  @Answers('bed')
  label(
    @Address() address: BedAddress,
    @ValidBody(labelBody) body: z.output<typeof labelBody>,
    @Caller() user: Principal,
  ): Promise<Bed> {
    return this.act('label', address, body, user);
  }

  @Post('standby')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'Suspend monitoring and clear the alarms, as for a patient who is off the ward' })
  @Answers('bed')
  standby(@Address() address: BedAddress, @Caller() user: Principal): Promise<Bed> {
    return this.act('standby', address, { state: 'standby' }, user);
  }

  @Post('resume')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'End standby' })
  @Answers('bed')
  resume(@Address() address: BedAddress, @Caller() user: Principal): Promise<Bed> {
    return this.act('resume', address, { state: 'monitoring' }, user);
  }

  @Post('discharge')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'End the stay. The bed is not monitored until the next admission' })
  @Answers('bed')
  discharge(@Address() address: BedAddress, @Caller() user: Principal): Promise<Bed> {
    const patch = { ...this.nextStay(address), label: '', state: 'discharged', admittedAt: null } as const;
    return this.act('discharge', address, patch, user);
  }

  @Post('relearn')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'Forget the learned beat shapes and learn them again' })
  @Answers('bed')
  relearn(@Address() address: BedAddress, @Caller() user: Principal): Promise<Bed> {
    return this.act('relearn', address, {}, user);
  }

  @Post('audio-pause')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: "Silence the bed's alarms for a while; 0 seconds ends the pause" })
  @Answers('bed')
  async pauseAudio(
    @Address() address: BedAddress,
    @ValidBody(pauseBody) body: z.output<typeof pauseBody>,
    @Caller() user: Principal,
  ): Promise<Bed> {
    findBed(this.beds, address);
    const at = Date.now();
    const until = body.seconds > 0 ? Math.round(at + body.seconds * 1000) : null;
    await this.journal.append({ type: 'audio-pause', ...address, until, at, user: user.name });
    return this.beds.describe(findBed(this.beds, address).record);
  }

  @Delete()
  @HttpCode(HttpStatus.NO_CONTENT)
  @ApiOperation({ summary: 'Take a discharged bed off the list. It comes back with its next frame' })
  async remove(@Address() address: BedAddress, @Caller() user: Principal): Promise<void> {
    await this.append('remove', address, { removed: true }, user);
  }

  private nextStay(address: BedAddress): Partial<BedRecord> {
    return { stay: this.beds.stayNumber(address) + 1, signal: null };
  }

  private async act(
    action: BedAction,
    address: BedAddress,
    patch: Partial<BedRecord>,
    user: Principal,
  ): Promise<Bed> {
    await this.append(action, address, patch, user);
    return this.beds.describe(findBed(this.beds, address).record);
  }

  private append(
    action: BedAction,
    address: BedAddress,
    patch: Partial<BedRecord>,
    user: Principal,
  ): Promise<void> {
    if (action !== 'admit') {
      const { state } = findBed(this.beds, address).record;
      if (!ALLOWED_FROM[action].includes(state)) {
        throw new ConflictException(`Cannot ${action} a bed whose state is ${state}.`);
      }
    }
    return this.journal.append({ type: 'bed', ...address, action, patch, at: Date.now(), user: user.name });
  }
}
