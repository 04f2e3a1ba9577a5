import type { AlarmKind, AnalysisEvent, Rhythm } from '@wardbeat/protocol';
import { aamiClass, type Annotation } from '@wardbeat/records';
import type { Span } from '../beats/pairing';
import { spansWhere } from '../beats/tracks';
import { union } from './spans';

/** The rhythm labels of PhysioNet's databases. */
const REFERENCE_LABELS = {
  sinus: ['(N', '(NSR', '(SBR', '(BI', '(PREX'],
  junctional: ['(NOD'],
  'av-block': ['(BII'],
  paced: ['(P', '(PM'],
  afib: ['(AFIB'],
  vfib: ['(VF', '(VFIB', '(VFL'],
  vtach: ['(VT'],
  ventricular: ['(IVR', '(VER'],
  asystole: ['(ASYS'],
  svt: ['(SVTA'],
  bigeminy: ['(B'],
  trigeminy: ['(T'],
  flutter: ['(AFL'],
  noise: ['(NOISE'],
  conducted: ['(N', '(NSR', '(SBR', '(NOD', '(BI', '(B', '(T', '(AFIB', '(AFL', '(SVTA', '(PM'],
};

export type ReferenceRhythm = keyof typeof REFERENCE_LABELS;

const isRhythmLabel = ({ aux }: Annotation): boolean => aux?.startsWith('(') ?? false;

/** cudb marks fibrillation by `[` and `]` alone. */
const isBracket = ({ symbol }: Annotation): boolean => symbol === '[' || symbol === ']';

export function hasRhythmLabels(annotations: readonly Annotation[]): boolean {
  return annotations.some((annotation) => isRhythmLabel(annotation) || isBracket(annotation));
}

export function referenceEpisodes(annotations: readonly Annotation[], rhythm: ReferenceRhythm): Span[] {
  const labelled = spansWhere(annotations.filter(isRhythmLabel), ({ aux }) =>
    REFERENCE_LABELS[rhythm].includes(aux?.trim() ?? ''),
  );
  if (rhythm !== 'vfib') return labelled;
  return union(
    labelled,
    spansWhere(annotations.filter(isBracket), ({ symbol }) => symbol === '['),
  );
}

export function beatTimesS(annotations: readonly Annotation[]): number[] {
  return annotations.filter(({ symbol }) => aamiClass(symbol)).map(({ t }) => t);
}

export function rhythmEpisodes(events: readonly AnalysisEvent[], rhythm: Rhythm): Span[] {
  return spansWhere(events, (event) => (event.type === 'rhythm' ? event.rhythm === rhythm : undefined));
}

/** From the moment each alarm was raised until it cleared. */
export function openAlarmSpans(events: readonly AnalysisEvent[], kind: AlarmKind): Span[] {
  return spansWhere(events, (event) =>
    event.type === 'alarm' && event.kind === kind ? event.state === 'raised' : undefined,
  );
}
