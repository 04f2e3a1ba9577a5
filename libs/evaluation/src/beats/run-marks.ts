import { aamiClass, type Annotation } from '@wardbeat/records';
import { type EscapeClass, isUnreadable, scoredClass } from './tracks';

export type RunClass = 'V' | 'S';

/** An episode is fibrillation or flutter: of the ventricles for V runs, and of the atria for S runs. */
type RunMarkKind = 'ectopic' | 'other' | 'unreadable' | 'onset' | 'end' | 'otherOnset';

export interface RunMark {
  sample: number;
  kind: RunMarkKind;
}

type RunAnnotation = Pick<Annotation, 't' | 'symbol'> & Partial<Pick<Annotation, 'aux' | 'subtype'>>;

/** What each annotation means for the runs of one class, in the order of the file. */
export function runMarksOf(
  annotations: readonly RunAnnotation[],
  runClass: RunClass,
  rateHz: number,
  escapeClass: EscapeClass = 'N',
): RunMark[] {
  let episode: RunClass | null = null;
  let wasUnreadable = false;

  const enter = (next: RunClass | null): RunMarkKind | undefined => {
    const last = episode;
    episode = next;
    if (next === last) return undefined;
    if (next) return next === runClass ? 'onset' : 'otherOnset';
    return last === runClass ? 'end' : undefined;
  };
  const kindOf = ({ symbol, aux = '', subtype = 0 }: RunAnnotation): RunMarkKind | undefined => {
    if (aamiClass(symbol)) return isEctopic(symbol) ? 'ectopic' : 'other';
    if (symbol === '+') return enter(aux.startsWith('(AF') ? 'S' : aux.startsWith('(VF') ? 'V' : null);
    if (symbol === '[') return enter('V');
    if (symbol === ']' && episode === 'V') return enter(null);
    if (symbol !== '~') return undefined;
    const begins = !wasUnreadable;
    wasUnreadable = isUnreadable(subtype);
    return wasUnreadable && begins ? 'unreadable' : undefined;
  };
  const isEctopic = (symbol: string): boolean => {
    const beatClass = scoredClass(symbol, escapeClass);
    if (runClass === 'V') return beatClass === 'V' || beatClass === 'F';
    return beatClass === 'S' || (beatClass === 'N' && episode === 'S');
  };

  return annotations.flatMap((annotation) => {
    const kind = kindOf(annotation);
    return kind ? [{ sample: Math.round(annotation.t * rateHz), kind }] : [];
  });
}
