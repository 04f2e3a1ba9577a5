/* Sets of time, as spans that are in order and do not touch. */
import type { TimeSpan } from '@wardbeat/display';

export function lengthMs({ fromMs, toMs }: TimeSpan): number {
  return toMs - fromMs;
}

export function totalMs(spans: readonly TimeSpan[]): number {
  return spans.reduce((sum, span) => sum + lengthMs(span), 0);
}

/** Makes a set of any spans. */
export function union(spans: readonly TimeSpan[]): TimeSpan[] {
  const joined: TimeSpan[] = [];
  for (const { fromMs, toMs } of spans.toSorted((a, b) => a.fromMs - b.fromMs)) {
    const last = joined.at(-1);
    if (last && fromMs <= last.toMs) last.toMs = Math.max(last.toMs, toMs);
    else if (toMs > fromMs) joined.push({ fromMs, toMs });
  }
  return joined;
}

/** The first index at which `isPast` holds, in a list where it holds from some index on. */
export function firstWhere<Item>(items: readonly Item[], isPast: (item: Item) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Of items in order of time, those from the start of `span` up to and without its end. */
export function itemsIn<Item extends { t: number }>(
  items: readonly Item[],
  { fromMs, toMs }: TimeSpan,
): Item[] {
  return items.slice(
    firstWhere(items, ({ t }) => t >= fromMs),
    firstWhere(items, ({ t }) => t >= toMs),
  );
}

/** The spans of a set that reach into `span`, whole. */
export function overlapping<Span extends TimeSpan>(set: readonly Span[], span: TimeSpan): Span[] {
  return set.slice(
    firstWhere(set, ({ toMs }) => toMs > span.fromMs),
    firstWhere(set, ({ fromMs }) => fromMs >= span.toMs),
  );
}

export function within(set: readonly TimeSpan[], span: TimeSpan): TimeSpan[] {
  return overlapping(set, span).map(({ fromMs, toMs }) => ({
    fromMs: Math.max(fromMs, span.fromMs),
    toMs: Math.min(toMs, span.toMs),
  }));
}

export function without(set: readonly TimeSpan[], holes: readonly TimeSpan[]): TimeSpan[] {
  return set.flatMap((span) => {
    const edgesMs = [
      span.fromMs,
      ...within(holes, span).flatMap(({ fromMs, toMs }) => [fromMs, toMs]),
      span.toMs,
    ];
    const pieces = Array.from({ length: edgesMs.length / 2 }, (_, piece) => ({
      fromMs: edgesMs[2 * piece],
      toMs: edgesMs[2 * piece + 1],
    }));
    return pieces.filter((piece) => lengthMs(piece) > 0);
  });
}

/** The first of the items with the highest score. */
export function highest<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item | undefined {
  return items.length === 0
    ? undefined
    : items.reduce((best, item) => (scoreOf(item) > scoreOf(best) ? item : best));
}
