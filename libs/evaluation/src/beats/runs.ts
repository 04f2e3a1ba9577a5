import { MATCH_WINDOW_S, type Span } from './pairing';
import type { RunMark } from './run-marks';

/** EC57 tells no lengths apart from here on. Fibrillation counts as a run this long. */
export const LONG_RUN_BEATS = 6;

/** A run's length in beats, and that of the longest run which the other side has during it. */
export interface RunPair {
  length: number;
  otherLength: number;
}

interface Samples {
  from: number;
  to: number;
}

interface Run extends Samples {
  length: number;
  /** A mark has ended it. */
  isOver: boolean;
}

/**
 * The run-by-run comparison of ANSI/AAMI EC57: each run of `marks` against `other`. As in WFDB's `rxr`, a run
 * that is still going at the end of the period is left out.
 */
export function pairRuns(
  marks: readonly RunMark[],
  other: readonly RunMark[],
  { fromS, toS }: Span,
  rateHz: number,
): RunPair[] {
  const [first, last, reach] = [fromS, toS, MATCH_WINDOW_S].map((timeS) => Math.round(timeS * rateHz));
  const scored = marks.filter(({ sample }) => sample >= first && sample <= last);
  const isUnderWay = episodesIn(marks).some(({ from, to }) => from < first && to >= first);
  if (isUnderWay) scored.unshift({ sample: first, kind: 'onset' });
  const otherEpisodes = episodesIn(other);
  return runsIn(scored)
    .filter(({ isOver }) => isOver)
    .map((run) => {
      const [from, to] = [run.from - reach, run.to + reach];
      if (otherEpisodes.some((episode) => episode.from <= to && episode.to > from))
        return { length: run.length, otherLength: LONG_RUN_BEATS };
      const during = other.filter(({ sample }) => sample >= from && sample <= to);
      return { length: run.length, otherLength: Math.max(0, ...runsIn(during).map(({ length }) => length)) };
    });
}

function episodesIn(marks: readonly RunMark[]): Samples[] {
  const episodes: Samples[] = [];
  let open: Samples | undefined;
  for (const { sample, kind } of marks) {
    if (kind === 'onset' && !open) episodes.push((open = { from: sample, to: Infinity }));
    if (open && (kind === 'end' || kind === 'otherOnset' || kind === 'unreadable')) {
      open.to = sample;
      open = undefined;
    }
  }
  return episodes;
}

/** A single ectopic beat is a run of 1. Another beat ends a run, even within an episode. */
function runsIn(marks: readonly RunMark[]): Run[] {
  const runs: Run[] = [];
  let open: Run | undefined;
  for (const { sample, kind } of marks) {
    if (!open && (kind === 'ectopic' || kind === 'onset')) {
      const length = kind === 'onset' ? LONG_RUN_BEATS : 0;
      runs.push((open = { from: sample, to: sample, length, isOver: false }));
    }
    if (!open) continue;
    if (kind === 'ectopic') open.length = Math.min(LONG_RUN_BEATS, open.length + 1);
    if (kind === 'ectopic' || kind === 'end') open.to = sample;
    if (kind === 'other' || kind === 'unreadable') {
      open.isOver = true;
      open = undefined;
    }
  }
  return runs;
}
