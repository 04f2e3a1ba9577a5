/* Pages of a series in time. The cursor is the time of the first item that is still to come. */
import type { Page } from '@wardbeat/protocol';
import { z } from 'zod';
import { allOf } from '../../signal/merge-rows';
import { cropRun } from '../../store/segments/segment';
import type { WaveformRun } from '../../store/segments/waveform-codec';
import type { TimeRange } from '../../store/time-range';
import { pageOf, type PageRequest, readCursor, writeCursor } from '../http/paging';

/** Keeps a page of twelve leads at 2 kHz as quick to answer as any other. */
const MAX_PAGE_SAMPLES = 500_000;

export function remainingRange(query: PageRequest): TimeRange {
  const { from, to, order } = query;
  const next = readCursor(query, z.number());
  if (next === undefined) return { from, to, order };
  return order === 'asc' ? { from: next, to, order } : { from, to: next + 1, order };
}

export async function timePage<Item extends { t: number }>(
  items: AsyncIterable<Item>,
  limit: number,
): Promise<Page<Item>> {
  return pageOf(await allOf(items, limit + 1), limit, (_last, following) => following.t);
}

/** The first item of each step of the clock. */
export async function* everyStep<Item extends { t: number }>(
  items: AsyncIterable<Item>,
  stepMs: number,
): AsyncGenerator<Item> {
  let lastStep = NaN;
  for await (const item of items) {
    const step = Math.floor(item.t / stepMs);
    if (step !== lastStep) yield item;
    lastStep = step;
  }
}

/** Pages end between runs. Only `from` and `to` cut into one. */
export async function waveformPage(
  runs: AsyncIterable<WaveformRun>,
  query: PageRequest,
): Promise<Page<WaveformRun>> {
  const items: WaveformRun[] = [];
  let samples = 0;
  const { from, to } = remainingRange(query);
  for await (const whole of runs) {
    if (query.cursor !== undefined && (query.order === 'asc' ? whole.t < from : whole.t >= to)) continue;
    const run = cropRun(whole, query.from, query.to);
    if (!run) continue;
    if (items.length === query.limit || samples >= MAX_PAGE_SAMPLES)
      return { items, next: writeCursor(whole.t) };
    items.push(run);
    samples += run.samplesMv.length * run.samplesMv[0].length;
  }
  return { items, next: null };
}
