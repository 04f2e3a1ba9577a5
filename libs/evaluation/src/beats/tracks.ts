import type { AnalysisEvent, BeatClass, BeatLabel } from '@wardbeat/protocol';
import { aamiClass, type Annotation } from '@wardbeat/records';
import { type BeatTrack, isWithin, type ScoredBeat, type Span } from './pairing';

/** `bxb` counts supraventricular escape beats as S; the literature on DS2 counts them as N. */
export type EscapeClass = 'N' | 'S';

const ESCAPE_SYMBOLS = 'ejn';
const LABEL_SYMBOLS: [BeatLabel, string][] = [
  ['normal', 'Nej'],
  ['lbbb', 'L'],
  ['rbbb', 'R'],
  ['apb', 'AaJS'],
  ['pvc', 'VrE'],
  ['fusion', 'F'],
  ['paced', '/f'],
];

/** In a signal quality mark (`~`), these bits say that neither lead can be read. */
const BOTH_LEADS_UNREADABLE = 0x30;

/** The stretches from each item for which `state` gives true to the next for which it gives false. */
export function spansWhere<Item extends { t: number }>(
  items: readonly Item[],
  state: (item: Item) => boolean | undefined,
): Span[] {
  const spans: Span[] = [];
  let open: Span | undefined;
  for (const item of items) {
    const holds = state(item);
    if (holds && !open) spans.push((open = { fromS: item.t, toS: Infinity }));
    if (holds === false && open) {
      open.toS = item.t;
      open = undefined;
    }
  }
  return spans;
}

export function isUnreadable(qualitySubtype: number): boolean {
  return (qualitySubtype & BOTH_LEADS_UNREADABLE) === BOTH_LEADS_UNREADABLE;
}

export function scoredClass(symbol: string, escapeClass: EscapeClass): BeatClass | undefined {
  return ESCAPE_SYMBOLS.includes(symbol) ? escapeClass : aamiClass(symbol);
}

function beatOf({ t, symbol }: Annotation, escapeClass: EscapeClass): ScoredBeat[] {
  const beatClass = scoredClass(symbol, escapeClass);
  const label = LABEL_SYMBOLS.find(([, symbols]) => symbols.includes(symbol))?.[0] ?? 'unknown';
  return beatClass ? [{ t, class: beatClass, label }] : [];
}

function trackOf(beats: ScoredBeat[], fibrillation: Span[], unreadable: Span[]): BeatTrack {
  return { beats: beats.filter(({ t }) => !isWithin(fibrillation, t)), fibrillation, unreadable };
}

export function trackOfAnnotations(
  annotations: readonly Annotation[],
  escapeClass: EscapeClass = 'N',
): BeatTrack {
  return trackOf(
    annotations.flatMap((annotation) => beatOf(annotation, escapeClass)),
    spansWhere(annotations, ({ symbol }) => (symbol === '[' || symbol === ']' ? symbol === '[' : undefined)),
    spansWhere(annotations, ({ symbol, subtype }) => (symbol === '~' ? isUnreadable(subtype) : undefined)),
  );
}

export function trackOfEvents(events: readonly AnalysisEvent[]): BeatTrack {
  return trackOf(
    events.filter((event) => event.type === 'beat'),
    spansWhere(events, (event) => (event.type === 'rhythm' ? event.rhythm === 'vfib' : undefined)),
    [],
  );
}
