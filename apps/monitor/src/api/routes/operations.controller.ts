import { mkdir, rename, rm, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Controller, Get, Inject, Post, ServiceUnavailableException } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { AuditRecord, Backup, Page, RejectedFrames } from '@wardbeat/protocol';
import { z } from 'zod';
import { Caller, Requires, SpansWards } from '../../access/access.guard';
import { maySee, type Principal, visibleWards } from '../../access/principal';
import { RejectedFrameLog } from '../../analysis/rejected-frame-log';
import { nameSchema, SETTINGS, type Settings } from '../../settings/schema';
import { SignalHome } from '../../signal/signal-home';
import { BACKUP_FOLDER } from '../../store/store-damage';
import { WardStore } from '../../store/ward-store';
import { ValidQuery } from '../http/inputs';
import { pageOf, pageQuery, readCursor } from '../http/paging';

const recordsQuery = pageQuery('desc', { ward: nameSchema.optional(), bed: nameSchema.optional() });
type RecordsQuery = z.output<typeof recordsQuery>;

/** What the monitor keeps about its own running. */
@Controller('api/v1')
export class OperationsController {
  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly wards: WardStore,
    private readonly rejected: RejectedFrameLog,
    private readonly home: SignalHome,
  ) {}

  @Get('audit')
  @Requires('clinician')
  @ApiOperation({ summary: 'Who did what, newest first' })
  audit(@ValidQuery(recordsQuery) query: RecordsQuery, @Caller() user: Principal): Page<AuditRecord> {
    const afterId = readCursor(query, z.number());
    const rows = this.wards.audit({ ...query, afterId, wards: visibleWards(user), limit: query.limit + 1 });
    const { items, next } = pageOf(rows, query.limit, ({ id }) => id);
    return { items: items.map(({ record }) => record), next };
  }

  @Get('rejected-frames')
  @Requires('viewer')
  @ApiOperation({ summary: 'Frames that were not analysed since start-up, by topic and cause' })
  rejectedFrames(
    @ValidQuery(recordsQuery) query: RecordsQuery,
    @Caller() user: Principal,
  ): Page<RejectedFrames> {
    const start = readCursor(query, z.int().min(0)) ?? 0;
    const items = this.rejected
      .latestFirst()
      .filter(
        ({ ward, bed }) =>
          maySee(user, ward ?? '') && ward === (query.ward ?? ward) && bed === (query.bed ?? bed),
      )
      .filter(({ lastAt }) => lastAt >= query.from && lastAt < query.to);
    if (query.order === 'asc') items.reverse();
    return pageOf(items.slice(start), query.limit, () => start + query.limit);
  }

  @Post('backups')
  @Requires('admin')
  @SpansWards()
  @ApiOperation({ summary: 'Copy the store, while the monitor runs, into the folder `backups` beside it' })
  async backUp(): Promise<Backup> {
    const folder = resolve(this.settings.dataDir, BACKUP_FOLDER);
    const path = resolve(folder, `wardbeat-${new Date().toISOString().replace(/[-:.]/g, '')}.db`);
    const partial = `${path}.partial`;
    try {
      await mkdir(folder, { recursive: true });
      await this.home.backUp(partial);
      await rename(partial, path);
    } catch (error) {
      await rm(partial, { force: true });
      throw new ServiceUnavailableException(`The backup failed: ${(error as Error).message}`);
    }
    return { path, bytes: (await stat(path)).size };
  }
}
