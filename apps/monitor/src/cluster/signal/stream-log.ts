import type { PartitionLog } from '../../signal/signal-home';
import type { EventRow } from '../../store/signal-source';
import type { Nats } from '../nats/nats';
import { unpackParcel } from './envelope';
import { getterOf } from './get-message';

/** A parcel holds several seconds, and all of a batch are asked for at once. */
const SEGMENTS_PER_PARCEL = 5;

/** A partition's stream of events, as InfluxDB is fed from it. Ids are its sequence numbers. */
export class StreamLog implements PartitionLog {
  readonly name: string;
  private firstSeq = 0;
  private lastSeq = 0;

  constructor(
    private readonly nats: Nats,
    private readonly stream: string,
    clusterId: string,
    readonly isHeld: () => boolean,
  ) {
    this.name = `${clusterId} ${stream}`;
  }

  /** Looks how far the stream reaches. */
  async refresh(): Promise<void> {
    const info = this.isHeld() && (await this.nats.manager.streams.info(this.stream).catch(() => undefined));
    if (info) [this.firstSeq, this.lastSeq] = [info.state.first_seq, info.state.last_seq];
  }

  lastEventId(): number {
    return this.lastSeq;
  }

  async eventsAfter(id: number, limit: number): Promise<EventRow[]> {
    const get = getterOf(this.nats, this.stream);
    for (let first = Math.max(id + 1, this.firstSeq); first <= this.lastSeq;) {
      const length = Math.min(Math.ceil(limit / SEGMENTS_PER_PARCEL), this.lastSeq + 1 - first);
      const messages = await Promise.all(Array.from({ length }, (_, index) => get({ seq: first + index })));
      const rows = messages.flatMap((message) => {
        if (!message) return [];
        const { ward, bed, rows } = unpackParcel(message.data);
        return rows.map(({ data }) => ({ id: message.seq, ward, bed, events: data as string }));
      });
      if (rows.length > 0) return rows;
      first += length;
    }
    return [];
  }
}
