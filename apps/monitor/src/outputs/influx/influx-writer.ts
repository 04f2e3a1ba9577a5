import { join } from 'node:path';
import { Logger } from '@nestjs/common';
import type { InfluxTally } from '../../common/influx-tally';
import type { InfluxSettings } from '../../settings/output-settings';
import { SetAsideFile } from '../set-aside-file';
import { InfluxDatabase } from './influx-database';
import { SCHEMA_VERSION } from './points';
import { writeAroundRefusals } from './write-around-refusals';

/** Writes points to a database of a schema that this release knows. Those that it refuses are set aside. */
export class InfluxWriter {
  private readonly database: InfluxDatabase;
  private readonly setAside: SetAsideFile;
  private schemaChecked = false;

  constructor(
    settings: InfluxSettings,
    private readonly tally: InfluxTally,
  ) {
    this.database = new InfluxDatabase(settings);
    this.setAside = new SetAsideFile(join(settings.dataDir, 'influx-refused.lp'), new Logger('influx'));
  }

  /** Rejects only when the same lines should be tried again. */
  async write(lines: readonly string[], stop: AbortSignal): Promise<void> {
    if (!this.schemaChecked) await this.checkSchema(stop);
    const refusals = await writeAroundRefusals(lines, async (part) => {
      const reason = await this.database.write(part, stop);
      if (reason === null) Atomics.store(this.tally.hasStoredAny, 0, 1);
      return reason;
    });
    // The fault is then in the settings and not in the points: an HTTPS port answers plain HTTP with a 400.
    if (refusals.length > 0 && !Atomics.load(this.tally.hasStoredAny, 0))
      throw new Error(`every point is refused: ${refusals[0].reason}`);
    for (const { lines: refused, reason } of refusals) {
      await this.setAside.add(refused, reason);
      Atomics.add(this.tally.refused, 0, refused.length);
    }
  }

  private async checkSchema(stop: AbortSignal): Promise<void> {
    const [row] = await this.database.query('SELECT last("schema") FROM "health"', stop);
    const version = Number(row?.[1] ?? SCHEMA_VERSION);
    if (version > SCHEMA_VERSION) {
      throw new Error(
        `the database has schema version ${version}, and this release writes ${SCHEMA_VERSION}`,
      );
    }
    this.schemaChecked = true;
  }
}
