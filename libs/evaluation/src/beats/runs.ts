import { type BeatTrack, isWithin, MATCH_WINDOW_S, type ScoredBeat, type Span } from './pairing';

/** EC57 tells no lengths apart from here on. Fibrillation counts as a run this long. */
export const LONG_RUN_BEATS = 6;

export type RunClass = 'V' | 'S';

export interface RunTrack extends BeatTrack {
  /** Atrial fibrillation or flutter, in which a conducted beat counts as S. */
  atrialFibrillation: Span[];
}

/** A run's length in beats, and that of the longest run which the other side has during it. */
export interface RunPair {
  length: number;
  otherLength: number;
}

interface Mark {
  t: number;
  kind: 'ectopic' | 'other' | 'episodeOnset' | 'episodeEnd';
}

interface Run extends Span {
  length: number;
}

/** The run-by-run comparison of ANSI/AAMI EC57, as in WFDB's `rxr`: each run of `track` against `other`. */
export function pairRuns(track: RunTrack, other: RunTrack, runClass: RunClass, period: Span): RunPair[] {
  const otherMarks = marksOf(other, runClass);
  const isUnderWay = isWithin(episodesOf(track, runClass), period.fromS);
  const marks = marksOf(track, runClass).filter(({ t }) => isWithin([period], t));
  if (isUnderWay) marks.unshift({ t: period.fromS, kind: 'episodeOnset' });
  return runsIn(marks).map(({ length, fromS, toS }) => {
    const window = { fromS: fromS - MATCH_WINDOW_S, toS: toS + MATCH_WINDOW_S };
    if (episodesOf(other, runClass).some((each) => each.fromS <= window.toS && each.toS > window.fromS))
      return { length, otherLength: LONG_RUN_BEATS };
    const during = otherMarks.filter(({ t }) => t >= window.fromS && t <= window.toS);
    return { length, otherLength: Math.max(0, ...runsIn(during).map((run) => run.length)) };
  });
}

function episodesOf(track: RunTrack, runClass: RunClass): Span[] {
  return runClass === 'V' ? track.fibrillation : track.atrialFibrillation;
}

function marksOf(track: RunTrack, runClass: RunClass): Mark[] {
  const isEctopic = (beat: ScoredBeat): boolean =>
    runClass === 'V'
      ? beat.class === 'V' || beat.class === 'F'
      : beat.class === 'S' || (beat.class === 'N' && isWithin(track.atrialFibrillation, beat.t));
  return [
    ...episodesOf(track, runClass).flatMap(({ fromS, toS }): Mark[] => [
      { t: fromS, kind: 'episodeOnset' },
      { t: toS, kind: 'episodeEnd' },
    ]),
    ...track.beats.map((beat): Mark => ({ t: beat.t, kind: isEctopic(beat) ? 'ectopic' : 'other' })),
    ...track.unreadable.map(({ fromS }): Mark => ({ t: fromS, kind: 'other' })),
  ].sort((a, b) => a.t - b.t);
}

/** A single ectopic beat is a run of 1. */
function runsIn(marks: readonly Mark[]): Run[] {
  const runs: Run[] = [];
  let open: Run | undefined;
  for (const { t, kind } of marks) {
    if (kind === 'other') open = undefined;
    if (kind === 'other' || (kind === 'episodeEnd' && !open)) continue;
    if (!open) runs.push((open = { fromS: t, toS: t, length: kind === 'episodeOnset' ? LONG_RUN_BEATS : 0 }));
    if (kind === 'ectopic') open.length = Math.min(LONG_RUN_BEATS, open.length + 1);
    open.toS = t;
  }
  return runs;
}
