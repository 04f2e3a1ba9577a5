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
import { type Bed, type BedAddress, type BedState, type Patient, type Standby } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import type { Principal } from '../../access/principal';
import { SETTINGS, type Settings } from '../../settings/schema';
import { LAST_DATE_MS } from '../../store/time-range';
import type { BedRecord } from '../../store/ward-store';
import { BedRegistry } from '../../ward/beds/bed-registry';
import type { BedAction } from '../../ward/journal/entries';
import { Journal } from '../../ward/journal/journal';
import { Answers } from '../http/answers';
import { Address, lineSchema, noteSchema, ValidBody } from '../http/inputs';
import { checkRoomFor, findBed } from './find-bed';

const AUDIO_PAUSE_S = { default: 120, max: 900 };

const patientBody = z.strictObject({
  name: lineSchema.default(''),
  recordNumber: lineSchema.default(''),
  note: noteSchema.default(''),
});
const admitBody = patientBody.extend({ label: lineSchema.default('') });
const labelBody = z.strictObject({ label: lineSchema });
/** Not strict: programs of an earlier release could send any body. */
const standbyBody = z.object({
  reason: lineSchema.default(''),
  until: z
    .number()
    .max(LAST_DATE_MS)
    .refine((ms) => ms > Date.now(), 'must be epoch milliseconds in the future')
    .nullable()
    .default(null),
});
const pauseBody = z.strictObject({
  seconds: z.number().min(0).max(AUDIO_PAUSE_S.max).default(AUDIO_PAUSE_S.default),
});

type OwnAction = Exclude<BedAction, 'move'>;

const OCCUPIED: BedState[] = ['monitoring', 'standby'];

/** The states from which each action makes sense. A patient can be admitted to any bed, even a new one. */
const ALLOWED_FROM: Record<Exclude<OwnAction, 'admit'>, BedState[]> = {
  patient: OCCUPIED,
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
    checkRoomFor(this.beds, address, this.settings.max.beds);
    const { label, ...patient } = body;
    const patch = {
      ...this.nextStay(address),
      label,
      state: 'monitoring',
      admittedAt: Date.now(),
      ...(Object.values(patient).some(Boolean) && { patient }),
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

  @Put('patient')
  @ApiOperation({ summary: "Set the patient's name, record number and note" })
  @Answers('bed')
  patient(
    @Address() address: BedAddress,
    @ValidBody(patientBody) patient: Patient,
    @Caller() user: Principal,
  ): Promise<Bed> {
    return this.act('patient', address, { patient }, user);
  }

  @Post('standby')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'Suspend monitoring and clear the alarms, as for a patient who is off the ward' })
  @Answers('bed')
  standby(
    @Address() address: BedAddress,
    @ValidBody(standbyBody) standby: Standby,
    @Caller() user: Principal,
  ): Promise<Bed> {
    return this.act('standby', address, { state: 'standby', standby }, user);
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

  @Post('same-patient')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'Answer a device-changed alarm: the stay goes on. For another patient, admit' })
  @Answers('bed')
  async samePatient(@Address() address: BedAddress, @Caller() user: Principal): Promise<Bed> {
    const { stay } = findBed(this.beds, address).record;
    await this.journal.append({ type: 'same-patient', ...address, stay, at: Date.now(), user: user.name });
    return this.beds.describe(findBed(this.beds, address).record);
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
    action: OwnAction,
    address: BedAddress,
    patch: Partial<BedRecord>,
    user: Principal,
  ): Promise<Bed> {
    await this.append(action, address, patch, user);
    return this.beds.describe(findBed(this.beds, address).record);
  }

  private append(
    action: OwnAction,
    address: BedAddress,
    patch: Partial<BedRecord>,
    user: Principal,
  ): Promise<void> {
    if (action !== 'admit') {
      const { state } = findBed(this.beds, address).record;
      if (!ALLOWED_FROM[action].includes(state)) {
        throw new ConflictException(
          `Cannot ${action === 'patient' ? 'set the patient of' : action} a bed whose state is ${state}.`,
        );
      }
    }
    const forStay = this.beds.stayNumber(address);
    return this.journal.append({
      type: 'bed',
      ...address,
      forStay,
      action,
      patch,
      at: Date.now(),
      user: user.name,
    });
  }
}
