/*
 * Frames that are sent again with the same times are stored again, cut into other segments. Readers give them once.
 * Times suffice to tell them, because the `StreamPlacer` lets no other signal have a time that is taken.
 */
import { cropRun } from '../store/segments/segment';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { TimeRange } from '../store/time-range';

/**
 * Sorts segments that come in the order of their ends by their starts, which lie at most `longestMs` earlier.
 * A short repeat would otherwise come before the long segment that it lies in, and hide the start of it.
 */
export async function* byStart<Segment>(
  segments: AsyncIterable<Segment>,
  startOf: (segment: Segment) => number,
  longestMs: number,
): AsyncGenerator<Segment> {
  const waiting: { segment: Segment; startMs: number }[] = [];
  for await (const segment of segments) {
    const startMs = startOf(segment);
    waiting.splice(waiting.findLastIndex((each) => each.startMs <= startMs) + 1, 0, { segment, startMs });
    for (; waiting[0].startMs < startMs - longestMs; waiting.shift()) yield waiting[0].segment;
  }
  for (const { segment } of waiting) yield segment;
}

/** Leaves out each event that does not come after the one before, in the range's order. */
export async function* withoutRepeats<Event extends { t: number }>(
  events: AsyncIterable<Event>,
  { order }: TimeRange,
): AsyncGenerator<Event> {
  const sign = order === 'desc' ? -1 : 1;
  let reached = -Infinity;
  for await (const event of events) {
    if (sign * event.t <= reached) continue;
    reached = sign * event.t;
    yield event;
  }
}

/** Cuts from each run what the one before it covers. */
export async function* withoutOverlap(
  runs: AsyncIterable<WaveformRun>,
  { order }: TimeRange,
): AsyncGenerator<WaveformRun> {
  let [fromMs, toMs] = [-Infinity, Infinity];
  for await (const run of runs) {
    const halfSampleMs = 500 / run.rateHz;
    const overlaps = run.t < fromMs || run.endMs > toMs;
    const rest = overlaps ? cropRun(run, fromMs - halfSampleMs, toMs - halfSampleMs) : run;
    if (!rest) continue;
    if (order === 'desc') toMs = rest.t;
    else fromMs = rest.endMs;
    yield rest;
  }
}
