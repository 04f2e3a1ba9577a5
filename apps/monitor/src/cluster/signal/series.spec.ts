import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { allOf, mergeRows } from '../../signal/merge-rows';
import { SeriesReader } from './series-reader';
import { SeriesWriter } from './series-writer';

const BED = { ward: 'icu', bed: '1' };

/** One stream, of which retention may remove the start. */
function memoryStream() {
  const stream = { messages: [] as any[], lastSeq: 0, requests: 0 };
  const get = async ({ last_by_subj, next_by_subj, seq }: any) => {
    stream.requests++;
    const { messages } = stream;
    if (last_by_subj) return messages.findLast(({ subject }) => subject === last_by_subj) ?? null;
    return messages.find((message) => message.seq >= seq && message.subject === next_by_subj) ?? null;
  };
  const publish = async (subject, data) => {
    stream.messages.push({ subject, data, seq: ++stream.lastSeq });
    return stream.lastSeq;
  };
  return { stream, get, writer: (subject) => new SeriesWriter(subject, get, publish) };
}

const rowAt = (position) => ({ position, storedAt: 0, data: `é${position}` });

describe('a series among those of other stays', () => {
  const parcel = fc.record({
    stepsMs: fc.array(
      fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.constant(3_600_000), fc.constant(-40_001)),
      {
        minLength: 1,
        maxLength: 5,
      },
    ),
    othersBefore: fc.oneof(fc.nat(3), fc.nat(5000)),
    hasNewOwner: fc.boolean(),
  });
  const share = fc.double({ min: -0.1, max: 1.1, noNaN: true });

  it('gives the rows of any range either way round, whoever wrote them, and however late', async () => {
    const story = fc.array(parcel, { minLength: 1, maxLength: 150, size: 'max' });
    await fc.assert(
      fc.asyncProperty(story, share, share, fc.nat(3), async (parcels, one, other, expiredCount) => {
        const { stream, get, writer } = memoryStream();
        let [inOrder, late, position] = [writer('a'), writer('a.late'), 1e12];
        const written = [];
        for (const { stepsMs, othersBefore, hasNewOwner } of parcels) {
          stream.lastSeq += othersBefore;
          if (hasNewOwner) [inOrder, late] = [writer('a'), writer('a.late')];
          const rows = stepsMs.map((stepMs) => rowAt((position += stepMs)));
          await late.append(BED, await inOrder.appendInOrder(BED, rows));
          written.push({ rows, lastSeq: stream.lastSeq });
        }
        const expiredSeq = written[expiredCount - 1]?.lastSeq ?? 0;
        stream.messages = stream.messages.filter(({ seq }) => seq > expiredSeq);
        const kept = written.filter(({ lastSeq }) => lastSeq > expiredSeq).flatMap(({ rows }) => rows);
        const positions = [...new Set(kept.map((row) => row.position))].sort((a, b) => a - b);
        const at = (part) => positions[Math.floor(part * positions.length)] ?? (part < 0 ? 0 : 2e12);
        const [from, to] = [at(Math.min(one, other)), at(Math.max(one, other))];
        const expected = positions.filter((each) => each >= from && each < to).map(rowAt);

        for (const order of ['asc', 'desc'] as const) {
          const range = { from, to, order };
          const sources = [
            new SeriesReader(get, 'a').rows(range),
            new SeriesReader(get, 'a.late').sortedRows(range),
          ];
          expect(await allOf(mergeRows(sources, 'events', range))).toEqual(
            order === 'asc' ? expected : expected.toReversed(),
          );
        }
      }),
      { seed: 15, numRuns: 150 },
    );
  });

  it.each(['asc', 'desc'] as const)(
    'finds 20 s in the middle of hours with few requests: %s',
    async (order) => {
      const { stream, get, writer } = memoryStream();
      const series = writer('a');
      for (let second = 0; second < 10_000; second += 5) {
        stream.lastSeq += 300 + (second % 77);
        await series.append(
          BED,
          [0, 1, 2, 3, 4].map((offset) => rowAt(1000 * (second + offset))),
        );
      }
      stream.requests = 0;
      const range = { from: 4_321_000, to: 4_341_000, order };
      expect(await allOf(new SeriesReader(get, 'a').rows(range))).toHaveLength(20);
      expect(stream.requests).toBeLessThan(30);
    },
  );
});
