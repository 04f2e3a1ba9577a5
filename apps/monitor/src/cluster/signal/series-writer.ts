import type { BedAddress } from '@wardbeat/protocol';
import type { Row } from '../../store/signal-source';
import { MAX_MESSAGE_BYTES } from '../nats/streams';
import { packParcel } from './envelope';
import type { Get } from './get-message';
import { SeriesReader } from './series-reader';

/** Leaves room for text that is not ASCII, and for the envelope. */
const MAX_PARCEL_LENGTH = MAX_MESSAGE_BYTES / 4;
const ROW_OVERHEAD = 50;

/** Gives the message's sequence number, or throws once it is given up. */
export type Publish = (subject: string, message: Uint8Array) => Promise<number>;

/** Appends to one subject. Calls must not overlap. */
export class SeriesWriter {
  private tail?: { firstSeq?: number; endMs: number };

  constructor(
    private readonly subject: string,
    private readonly get: Get,
    private readonly publish: Publish,
  ) {}

  /** Stores the rows that follow all before them, and gives back the others. */
  async appendInOrder(address: BedAddress, rows: Row[]): Promise<Row[]> {
    const tail = await this.findTail();
    const [inOrder, late]: Row[][] = [[], []];
    for (const row of rows) {
      (row.position < tail.endMs ? late : inOrder).push(row);
      tail.endMs = Math.max(tail.endMs, row.position);
    }
    await this.append(address, inOrder);
    return late;
  }

  async append({ ward, bed }: BedAddress, rows: Row[]): Promise<void> {
    for (const part of inParcels(rows)) {
      const tail = await this.findTail();
      const seq = await this.publish(
        this.subject,
        packParcel({ ward, bed, firstSeq: tail.firstSeq, rows: part }),
      );
      tail.firstSeq ??= seq;
    }
  }

  private async findTail(): Promise<{ firstSeq?: number; endMs: number }> {
    if (this.tail) return this.tail;
    const last = await new SeriesReader(this.get, this.subject).last();
    return (this.tail = { firstSeq: last?.firstSeq, endMs: last?.endMs ?? -Infinity });
  }
}

function inParcels(rows: Row[]): Row[][] {
  const parcels: Row[][] = [];
  let length = Infinity;
  for (const row of rows) {
    const rowLength = row.data.length + ROW_OVERHEAD;
    if (length + rowLength > MAX_PARCEL_LENGTH) [parcels[parcels.length], length] = [[], 0];
    parcels[parcels.length - 1].push(row);
    length += rowLength;
  }
  return parcels;
}
