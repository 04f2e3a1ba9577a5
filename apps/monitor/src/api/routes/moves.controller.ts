import {
  ConflictException,
  Controller,
  ForbiddenException,
  HttpCode,
  HttpStatus,
  Inject,
  NotFoundException,
  Post,
} from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type Bed, type BedAddress, bedKey, type StayAddress } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import { maySee, type Principal } from '../../access/principal';
import { nameSchema, SETTINGS, type Settings } from '../../settings/schema';
import { type Stay, stayKey, stayOf } from '../../store/segments/segment';
import { BedRegistry } from '../../ward/beds/bed-registry';
import type { MoveEntry, ReadmitEntry } from '../../ward/journal/entries';
import { Journal } from '../../ward/journal/journal';
import { Answers } from '../http/answers';
import { Address, ValidBody } from '../http/inputs';
import { checkRoomFor, findBed } from './find-bed';

const targetBody = z.strictObject({ ward: nameSchema, bed: nameSchema });
const readmitBody = z.strictObject({ stay: z.number().int().min(0).optional() });

/** Each route answers the bed that the patient is in afterwards. */
@Controller('api/v1/beds/:ward/:bed')
@ApiTags('Beds')
@Requires('clinician')
export class MovesController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly beds: BedRegistry,
    private readonly journal: Journal,
  ) {}

  @Post('transfer')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({
    summary: 'Move the stay, with its history, alarms, limits and shapes, to a free or new bed',
  })
  @Answers('bed')
  transfer(
    @Address() address: BedAddress,
    @ValidBody(targetBody) to: BedAddress,
    @Caller() user: Principal,
  ): Promise<Bed> {
    checkTarget(address, to, user);
    const from = this.occupied(address);
    this.checkFree(to);
    return this.carryOut({ type: 'move', moves: [{ from, to }] }, from, to, user);
  }

  @Post('swap')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: 'Let the patients of two occupied beds change places' })
  @Answers('bed')
  swap(
    @Address() address: BedAddress,
    @ValidBody(targetBody) to: BedAddress,
    @Caller() user: Principal,
  ): Promise<Bed> {
    checkTarget(address, to, user);
    const from = this.occupied(address);
    const moves = [
      { from, to },
      { from: this.occupied(to), to: address },
    ];
    return this.carryOut({ type: 'move', moves }, from, to, user);
  }

  @Post('readmit')
  @HttpCode(HttpStatus.OK)
  @ApiOperation({ summary: "Undo the discharge of a `stay`, by default the empty bed's last one" })
  @Answers('bed')
  readmit(
    @Address() address: BedAddress,
    @ValidBody(readmitBody) body: z.output<typeof readmitBody>,
    @Caller() user: Principal,
  ): Promise<Bed> {
    this.checkFree(address);
    const emptyStay = this.beds.stayNumber(address);
    const wanted: StayAddress = { ...address, stay: body.stay ?? emptyStay - 1 };
    const stay = this.beds.recordOf(wanted);
    if (!stay || stay.recording)
      throw new NotFoundException(`No stay ${wanted.stay} was discharged from ${bedKey(address)}.`);
    return this.carryOut({ type: 'readmit', stay, emptyStay }, stay, address, user);
  }

  private occupied(address: BedAddress): Stay {
    const { record } = findBed(this.beds, address);
    if (record.state === 'discharged') throw new ConflictException(`The bed ${bedKey(address)} is empty.`);
    return stayOf(record);
  }

  private checkFree(address: BedAddress): void {
    checkRoomFor(this.beds, address, this.settings.max.beds);
    if ((this.beds.find(address)?.record.state ?? 'discharged') !== 'discharged')
      throw new ConflictException(`The bed ${bedKey(address)} is occupied.`);
  }

  private async carryOut(
    entry: MoveEntry | ReadmitEntry,
    stay: Stay,
    to: BedAddress,
    user: Principal,
  ): Promise<Bed> {
    await this.journal.append({ ...entry, at: Date.now(), user: user.name });
    const record = this.beds.find(to)?.record;
    if (record?.origin !== stayKey(stay))
      throw new ConflictException('Someone else changed one of the beds meanwhile.');
    return this.beds.describe(record);
  }
}

function checkTarget(from: BedAddress, to: BedAddress, user: Principal): void {
  if (!maySee(user, to.ward)) throw new ForbiddenException(`You have no access to the ward ${to.ward}.`);
  if (bedKey(from) === bedKey(to)) throw new ConflictException('The patient is in that bed already.');
}
