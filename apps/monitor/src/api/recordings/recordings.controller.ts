import { Controller, Get, NotFoundException, Res } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import { SECOND_MS } from '@wardbeat/display';
import type { AnalysisEvent, BedAddress, Page, ReferenceBeat } from '@wardbeat/protocol';
import { encodeAnnotations, marksOfEvents } from '@wardbeat/records';
import type { Response } from 'express';
import { Requires } from '../../access/access.guard';
import { Corrections } from '../../history/corrections';
import { allOf } from '../../signal/merge-rows';
import { SignalHistory } from '../../signal/signal-history';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Address, ValidQuery } from '../http/inputs';
import { pageOfSorted, pageQuery, type PageRequest } from '../http/paging';
import { Recordings } from './recordings';

/** Not `wb` or `atr`, so that it replaces none of the user's files beside the record. */
const ANNOTATOR = 'rev';
const MAX_RHYTHMS = 1_000_000;
const NO_RECORDING = 'This is not a recording of wardbeat review.';

@Controller('api/v1/beds/:ward/:bed')
@ApiTags('Review')
@Requires('viewer')
export class RecordingsController {
  constructor(
    private readonly recordings: Recordings,
    private readonly beds: BedRegistry,
    private readonly signals: SignalHistory,
    private readonly corrections: Corrections,
  ) {}

  @Get('reference')
  @ApiOperation({ summary: "The beats of a recording's reference annotations" })
  reference(
    @Address() address: BedAddress,
    @ValidQuery(pageQuery('asc', {})) query: PageRequest,
  ): Page<ReferenceBeat> {
    const beats = this.recordings.referenceOf(address);
    if (!beats) throw new NotFoundException(NO_RECORDING);
    return pageOfSorted(beats, query, ({ t }) => t);
  }

  @Get('annotations')
  @ApiOperation({ summary: "A recording's beats, as corrected, and its rhythms, as a WFDB annotation file" })
  async annotations(@Address() address: BedAddress, @Res() response: Response): Promise<void> {
    const stay = this.beds.recordOf({ ...address, stay: 0 });
    if (!stay?.recording || !stay.signal || !stay.dischargedAt) throw new NotFoundException(NO_RECORDING);
    const range = { from: stay.admittedAt, to: stay.dischargedAt + 1 };
    const inS = (timeMs: number): number => (timeMs - range.from) / SECOND_MS;
    const events: AnalysisEvent[] = [
      ...(await this.signals.findings(stay, range, { type: 'rhythm', limit: MAX_RHYTHMS })),
      ...(await allOf(this.corrections.beats(stay, range))),
    ];
    const marks = marksOfEvents(
      events.map((event) => ({ ...event, t: inS(event.t) })),
      stay.signal.fs,
      inS(stay.dischargedAt),
    );
    response.attachment(`${stay.label}.${ANNOTATOR}`).send(encodeAnnotations(marks, stay.signal.fs));
  }
}
