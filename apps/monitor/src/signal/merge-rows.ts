import { isRevised, type Row, type Series } from '../store/signal-source';
import type { TimeRange } from '../store/time-range';

type Rows = Iterable<Row> | AsyncIterable<Row>;

/** Joins rows that each come in the range's order. Of those with one position, it keeps the one that counts. */
export async function* mergeRows(sources: Rows[], series: Series, { order }: TimeRange): AsyncGenerator<Row> {
  const sign = order === 'desc' ? -1 : 1;
  const readers = sources.map((rows) =>
    Symbol.asyncIterator in rows ? rows[Symbol.asyncIterator]() : rows[Symbol.iterator](),
  );
  const heads = await Promise.all(
    readers.map(async (reader) => (await reader.next()).value as Row | undefined),
  );
  const isBefore = (one: Row, other?: Row): boolean => !other || sign * one.position < sign * other.position;
  let held: Row | undefined;
  for (;;) {
    const index = heads.reduce((best, head, at) => (head && isBefore(head, heads[best]) ? at : best), 0);
    const row = heads[index];
    if (!row) break;
    if (!held || isBefore(held, row)) {
      if (held) yield held;
      held = row;
    } else if (row.position === held.position && row.storedAt >= held.storedAt === isRevised(series)) {
      held = row;
    }
    heads[index] = (await readers[index].next()).value;
  }
  if (held) yield held;
}

export async function firstOf<Item>(items: AsyncIterable<Item>): Promise<Item | undefined> {
  for await (const item of items) return item;
  return undefined;
}

/** At most `limit` of them. */
export async function allOf<Item>(items: AsyncIterable<Item>, limit = Infinity): Promise<Item[]> {
  const taken: Item[] = [];
  for await (const item of items) if (taken.push(item) >= limit) break;
  return taken;
}
