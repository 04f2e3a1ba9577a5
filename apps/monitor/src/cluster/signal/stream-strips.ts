import { nuid } from '@nats-io/transport-node';
import type { Alarm } from '@wardbeat/protocol';
import { allOf } from '../../signal/merge-rows';
import type { PackedStrip, SharedStrips } from '../../signal/signal-home';
import type { Stay } from '../../store/segments/segment';
import type { Row } from '../../store/signal-source';
import type { Nats } from '../nats/nats';
import { MAX_MESSAGE_BYTES } from '../nats/streams';
import { seal, unseal } from './envelope';
import { getterOf } from './get-message';
import { SeriesReader } from './series-reader';
import { SeriesWriter } from './series-writer';
import { latePlaceOf, placeOf } from './signal-streams';

const PIECE_BYTES = MAX_MESSAGE_BYTES / 2;

/** A strip is rows of its stay's series `strips`, all at its alarm's `raisedAt`. Each has a piece of the waveform. */
interface PieceHead {
  id: string;
  index: number;
  count: number;
  beats?: string;
}

/** The strips of a cluster's alarms, kept once for all instances. */
export class StreamStrips implements SharedStrips {
  constructor(
    private readonly nats: Nats,
    private readonly partitions: number,
    readonly isOwn: (alarm: Alarm) => boolean,
  ) {}

  async find(stay: Stay, { id, raisedAt }: Alarm): Promise<PackedStrip | undefined> {
    const place = placeOf(stay, 'strips', this.partitions);
    const get = getterOf(this.nats, place.stream);
    const range = { from: raisedAt, to: raisedAt + 1 };
    const stripIn = async (rows: AsyncIterable<Row>): Promise<PackedStrip | undefined> =>
      (await allOf(wholeStrips(rows))).find((strip) => strip.id === id);
    return (
      (await stripIn(new SeriesReader(get, place.subject).rows(range))) ??
      (await stripIn(new SeriesReader(get, latePlaceOf(place).subject).sortedRows(range)))
    );
  }

  async keep(stay: Stay, { id, raisedAt }: Alarm, { waveform, beats }: PackedStrip): Promise<void> {
    const count = Math.ceil(waveform.length / PIECE_BYTES);
    const rows = Array.from({ length: count }, (_, index): Row => {
      const head: PieceHead = { id, index, count, beats: index === 0 ? beats : undefined };
      const piece = waveform.subarray(index * PIECE_BYTES, (index + 1) * PIECE_BYTES);
      return { position: raisedAt, storedAt: Date.now(), data: seal(head, piece) };
    });
    const place = placeOf(stay, 'strips', this.partitions);
    const writerOf = (subject: string): SeriesWriter =>
      new SeriesWriter(subject, getterOf(this.nats, place.stream), async (_, message) => {
        return (await this.nats.client.publish(subject, message, { msgID: nuid.next() })).seq;
      });
    const late = await writerOf(place.subject).appendInOrder(stay, rows);
    await writerOf(latePlaceOf(place).subject).append(stay, late);
  }
}

/** Each strip once its last piece has come. One whose writer failed halfway was written again. */
export async function* wholeStrips(
  rows: AsyncIterable<Row>,
): AsyncGenerator<PackedStrip & { id: string; storedAt: number }> {
  const begun = new Map<string, { pieces: Uint8Array[]; beats?: string }>();
  for await (const { data, storedAt } of rows) {
    const { head, body } = unseal<PieceHead>(data as Uint8Array);
    const { id, index, count } = head;
    const { pieces = [], beats = head.beats } = begun.get(id) ?? {};
    pieces[index] = body;
    begun.set(id, { pieces, beats });
    if (beats === undefined || pieces.filter(Boolean).length < count) continue;
    begun.delete(id);
    yield { id, storedAt, beats, waveform: Buffer.concat(pieces) };
  }
}
