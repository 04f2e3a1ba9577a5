import { HttpError, InfluxDB, type Transport } from '@influxdata/influxdb-client';
import { authorizationHeader, type Credentials } from '../authorization';
import { withDeadline } from '../with-deadline';

const REQUEST_TIMEOUT_MS = 30_000;
const NOT_FOUND = 404;

/** Bad syntax, too large, and a conflict with the stored data: sending the same again cannot help. */
const REFUSING_STATUSES = [400, 413, 422];

export interface InfluxAddress extends Credentials {
  url: string;
  /** A bucket, in InfluxDB 2. */
  database: string;
  org?: string;
}

interface QueryAnswer {
  results?: { series?: { values: unknown[][] }[] }[];
}

/**
 * One database of an InfluxDB 1.x, 2.x or 3 server. It uses the client's transport rather than its `WriteApi`,
 * which buffers, retries and drops points on its own.
 */
export class InfluxDatabase {
  private readonly transport: Transport;

  constructor(private readonly address: InfluxAddress) {
    const headers = authorizationHeader(address, 'Token');
    this.transport = new InfluxDB({ url: address.url, headers }).transport;
  }

  /** Resolves to null once all are stored, or to the server's reason for refusing some. An outage throws. */
  async write(lines: readonly string[], signal: AbortSignal): Promise<string | null> {
    const { database, org } = this.address;
    const path =
      org === undefined
        ? `/write?${new URLSearchParams({ db: database, precision: 'ms' })}`
        : `/api/v2/write?${new URLSearchParams({ org, bucket: database, precision: 'ms' })}`;
    try {
      await this.creatingIfMissing(
        () => this.post(path, 'text/plain; charset=utf-8', lines.join('\n'), signal),
        signal,
      );
      return null;
    } catch (error) {
      if (!(error instanceof HttpError)) throw error;
      const reason = reasonOf(error);
      if (REFUSING_STATUSES.includes(error.statusCode)) return reason;
      throw new Error(`HTTP ${error.statusCode}: ${reason}`, { cause: error });
    }
  }

  /** The rows of an InfluxQL query; none when the server will not answer it, as with a write-only token. */
  async query(influxQl: string, signal: AbortSignal): Promise<unknown[][]> {
    const body = new URLSearchParams({ db: this.address.database, q: influxQl }).toString();
    try {
      const answer = await this.post('/query', 'application/x-www-form-urlencoded', body, signal);
      return (answer as QueryAnswer | undefined)?.results?.[0]?.series?.[0]?.values ?? [];
    } catch (error) {
      if (error instanceof HttpError) return [];
      throw error;
    }
  }

  /** Only 1.x lets a writer make its database. */
  private async creatingIfMissing(write: () => Promise<unknown>, signal: AbortSignal): Promise<void> {
    const { database, org } = this.address;
    try {
      await write();
    } catch (error) {
      if (!(error instanceof HttpError) || error.statusCode !== NOT_FOUND || org !== undefined) throw error;
      await this.query(`CREATE DATABASE ${JSON.stringify(database)}`, signal);
      await write();
    }
  }

  private post(path: string, contentType: string, body: string, signal: AbortSignal): Promise<unknown> {
    return withDeadline(REQUEST_TIMEOUT_MS, signal, (deadline) =>
      this.transport.request(path, body, {
        method: 'POST',
        headers: { 'content-type': contentType },
        signal: deadline,
      }),
    );
  }
}

/** 1.x explains in `error`, 2.x in `message`, and 3 in `error` with the details in `data`. */
function reasonOf({ json, message }: HttpError): string {
  const details = json?.data ? ` ${JSON.stringify(json.data)}` : '';
  return `${json?.error ?? message}${details}`;
}
