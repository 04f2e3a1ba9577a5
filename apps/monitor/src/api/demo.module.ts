import {
  BadRequestException,
  Controller,
  type DynamicModule,
  Get,
  Module,
  NotFoundException,
  Put,
} from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { type BedAddress, bedKey, type Demo, type DemoBed } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires } from '../access/access.guard';
import { maySee, type Principal } from '../access/principal';
import { Address, ValidBody } from './http/inputs';

/** The simulated ward, as far as a visitor may steer it. */
export abstract class DemoControl {
  abstract describe(): Demo;
  abstract change(bed: DemoBed): void;
}

const scenarioBody = z.strictObject({ scenario: z.string() });

@Controller('api/v1/demo')
@ApiTags('Demo')
class DemoController {
  constructor(private readonly control: DemoControl) {}

  @Get()
  @Requires('viewer')
  @ApiOperation({ summary: 'The synthetic beds of the demo, and the scenarios they can play' })
  describe(@Caller() user: Principal): Demo {
    const { scenarios, beds } = this.control.describe();
    return { scenarios, beds: beds.filter(({ ward }) => maySee(user, ward)) };
  }

  @Put(':ward/:bed')
  @Requires('clinician')
  @ApiOperation({ summary: 'Put a synthetic bed into a scenario' })
  change(
    @Address() address: BedAddress,
    @ValidBody(scenarioBody) body: z.output<typeof scenarioBody>,
  ): DemoBed {
    const { scenarios, beds } = this.control.describe();
    if (!beds.some((bed) => bedKey(bed) === bedKey(address))) {
      throw new NotFoundException(`${bedKey(address)} is not a synthetic bed of the demo.`);
    }
    const ids = scenarios.map(({ id }) => id);
    if (!ids.includes(body.scenario))
      throw new BadRequestException(`scenario must be one of ${ids.join(', ')}`);
    const changed = { ...address, ...body };
    this.control.change(changed);
    return changed;
  }
}

/** Only `wardbeat demo` adds it, so its routes are absent from a real monitor. */
@Module({ controllers: [DemoController] })
export class DemoModule {
  static with(control: DemoControl): DynamicModule {
    return { module: DemoModule, providers: [{ provide: DemoControl, useValue: control }] };
  }
}
