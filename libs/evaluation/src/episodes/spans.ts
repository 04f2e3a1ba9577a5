import type { Span } from '../beats/pairing';

/* Lists of spans are in time order and do not overlap. */

export function lengthS({ fromS, toS }: Span): number {
  return toS - fromS;
}

export function totalS(spans: readonly Span[]): number {
  return spans.reduce((sum, span) => sum + lengthS(span), 0);
}

export function overlaps(span: Span, others: readonly Span[]): boolean {
  return others.some(({ fromS, toS }) => fromS < span.toS && span.fromS < toS);
}

export function intersect(spans: readonly Span[], others: readonly Span[]): Span[] {
  return spans.flatMap((span) =>
    others
      .map(({ fromS, toS }) => ({ fromS: Math.max(fromS, span.fromS), toS: Math.min(toS, span.toS) }))
      .filter((shared) => lengthS(shared) > 0),
  );
}

/** Spans that overlap or touch become one. */
export function union(...lists: (readonly Span[])[]): Span[] {
  const joined: Span[] = [];
  for (const { fromS, toS } of lists.flat().sort((a, b) => a.fromS - b.fromS)) {
    const last = joined.at(-1);
    if (last && fromS <= last.toS) last.toS = Math.max(last.toS, toS);
    else joined.push({ fromS, toS });
  }
  return joined;
}

/** What is left of `period` without the spans. */
export function outside(spans: readonly Span[], period: Span): Span[] {
  const gaps = [{ toS: -Infinity }, ...spans].map(({ toS }, index) => ({
    fromS: toS,
    toS: spans[index]?.fromS ?? Infinity,
  }));
  return intersect(gaps, [period]);
}
