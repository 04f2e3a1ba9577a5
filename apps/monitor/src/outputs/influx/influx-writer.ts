import { join } from 'node:path';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { Metrics } from '../../health/metrics';
import { INFLUX, type InfluxSettings } from '../../settings/output-settings';
import { SetAsideFile } from '../set-aside-file';
import { InfluxDatabase } from './influx-database';
import { SCHEMA_VERSION } from './points';
import { writeAroundRefusals } from './write-around-refusals';

/** Writes points to a database of a schema that this release knows. Those that it refuses are set aside. */
@Injectable()
export class InfluxWriter {
  private readonly database: InfluxDatabase;
  private readonly setAside: SetAsideFile;
  private schemaChecked = false;
  private hasStoredAny = false;

  constructor(@Inject(INFLUX) settings: InfluxSettings, metrics: Metrics) {
    this.database = new InfluxDatabase(settings);
    this.setAside = new SetAsideFile(join(settings.dataDir, 'influx-refused.lp'), new Logger('influx'));
    metrics.add('influx_refused_total', 'Points that InfluxDB refused', () => this.setAside.count);
  }

  /** Rejects only when the same lines should be tried again. */
  async write(lines: readonly string[], stop: AbortSignal): Promise<void> {
    if (!this.schemaChecked) await this.checkSchema(stop);
    const refusals = await writeAroundRefusals(lines, async (part) => {
      const reason = await this.database.write(part, stop);
      this.hasStoredAny ||= reason === null;
      return reason;
    });
    // The fault is then in the settings and not in the points: an HTTPS port answers plain HTTP with a 400.
    if (refusals.length > 0 && !this.hasStoredAny)
      throw new Error(`every point is refused: ${refusals[0].reason}`);
    for (const refusal of refusals) await this.setAside.add(refusal.lines, refusal.reason);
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
