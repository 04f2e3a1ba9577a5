import { Controller, Get, NotFoundException, Res } from '@nestjs/common';
import { ApiOperation, ApiProduces } from '@nestjs/swagger';
import { type BedAddress, EXPORT_FORMATS } from '@wardbeat/protocol';
import { exportFiles } from '@wardbeat/records';
import type { Response } from 'express';
import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { Caller, Requires } from '../../access/access.guard';
import type { Principal } from '../../access/principal';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Journal } from '../../ward/journal/journal';
import { Excerpts } from '../export/excerpts';
import { Turns } from '../export/turns';
import { zipped } from '../export/zipped';
import { Address, ValidQuery } from '../http/inputs';
import { staySchema, timeSchema } from '../http/paging';
import { findStay } from './find-bed';

const exportQuery = z
  .strictObject({
    format: z.enum(EXPORT_FORMATS),
    from: timeSchema.optional(),
    to: timeSchema.optional(),
    stay: staySchema.optional(),
  })
  .refine(({ from = -Infinity, to = Infinity }) => from <= to, {
    path: ['from'],
    message: 'must not be after "to"',
  });

@Controller('api/v1/beds/:ward/:bed')
@Requires('viewer')
export class ExportController {
  constructor(
    private readonly beds: BedRegistry,
    private readonly excerpts: Excerpts,
    private readonly journal: Journal,
    private readonly turns: Turns,
  ) {}

  @Get('export')
  @ApiOperation({ summary: 'Up to 24 hours as a file: WFDB with annotations (zipped), EDF+, CSV or FHIR R4' })
  @ApiProduces('application/zip', 'application/edf', 'text/csv', 'application/fhir+json')
  async export(
    @Address() address: BedAddress,
    @ValidQuery(exportQuery) query: z.output<typeof exportQuery>,
    @Caller() user: Principal,
    @Res() response: Response,
  ): Promise<void> {
    const stay = findStay(this.beds, address, query);
    const excerpt = await this.excerpts.read(stay, query);
    if (!excerpt) throw new NotFoundException('No waveform is stored for this time.');

    const detail = { format: query.format, stay: stay.stay, from: excerpt.startMs, to: excerpt.endMs };
    await this.journal.append({ type: 'export', ...address, detail, at: Date.now(), user: user.name });

    const files = exportFiles(excerpt, query.format);
    const file = files.length === 1 ? files[0] : zipped(excerpt.name, files);
    response.attachment(file.name).type(file.mediaType);
    await pipeline(this.turns.pace(file.content()), response).catch((error: NodeJS.ErrnoException) => {
      const clientLeft = error.code === 'ERR_STREAM_PREMATURE_CLOSE';
      if (!clientLeft) throw error;
    });
  }
}
