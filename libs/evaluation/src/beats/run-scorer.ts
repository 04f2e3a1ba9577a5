import type { AnalysisEvent } from '@wardbeat/protocol';
import { type Annotation, readAnnotations } from '@wardbeat/records';
import { referenceEpisodes } from '../episodes/episodes';
import { union } from '../episodes/spans';
import { formatPercent, percent } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import type { BeatScoring } from './beat-scorer';
import { LEARNING_PERIOD_S } from './pairing';
import { LONG_RUN_BEATS, pairRuns, type RunClass, type RunPair, type RunTrack } from './runs';
import { type EscapeClass, spansWhere, trackOfAnnotations, trackOfEvents } from './tracks';

const RUN_CLASSES: RunClass[] = ['V', 'S'];
const ATRIAL_RHYTHMS = ['afib', 'flutter'];

/** A run is confirmed by one on the other side that is at least as long as the shortest of its size. */
const SIZES = [
  { key: 'couplets', title: 'couplets', from: 2, to: 2 },
  { key: 'shortRuns', title: 'short runs', from: 3, to: LONG_RUN_BEATS - 1 },
  { key: 'longRuns', title: 'long runs', from: LONG_RUN_BEATS, to: LONG_RUN_BEATS },
];

interface RunCounts {
  /** `rxr` has these as TPs + FN, TPs, TPp + FP and TPp. */
  referenceRuns: number;
  found: number;
  testRuns: number;
  confirmed: number;
  se: number | null;
  ppv: number | null;
}

/** Couplets, short runs and long runs of ectopic beats, by ANSI/AAMI EC57. */
export class RunScorer implements Scorer {
  private readonly ofReference: Record<RunClass, RunPair[]> = { V: [], S: [] };
  private readonly ofTest: Record<RunClass, RunPair[]> = { V: [], S: [] };
  private hasRecords = false;

  constructor(private readonly scoring: BeatScoring = {}) {}

  add(record: TestRecord): void {
    const { escapeClass, testAnnotator, fromS = LEARNING_PERIOD_S } = this.scoring;
    const reference = annotatedTrack(record.reference, escapeClass);
    if (!reference.beats.some(({ t }) => t >= fromS) || (!testAnnotator && !record.hasSignal)) return;
    const test = testAnnotator
      ? annotatedTrack(readAnnotations(record.path, testAnnotator), escapeClass)
      : analysedTrack(record.events());
    const period = { fromS, toS: record.recording.durationS ?? Infinity };
    this.hasRecords = true;
    for (const runClass of RUN_CLASSES) {
      const isRun = ({ length }: RunPair): boolean => length > 1;
      this.ofReference[runClass].push(...pairRuns(reference, test, runClass, period).filter(isRun));
      this.ofTest[runClass].push(...pairRuns(test, reference, runClass, period).filter(isRun));
    }
  }

  score(): Score | null {
    if (!this.hasRecords) return null;
    const bySize = (runClass: RunClass): Record<string, RunCounts> =>
      Object.fromEntries(SIZES.map((size) => [size.key, this.countsOf(runClass, size)]));
    const runs = { V: bySize('V'), S: bySize('S') };
    return {
      json: { runs },
      report: [
        { type: 'heading', text: 'Runs' },
        {
          type: 'table',
          caption: 'By EC57: a couplet has 2 beats, a short run 3 to 5, and fibrillation is a long run',
          columns: ['Runs', 'Reference', 'Found', 'Se', 'Given', 'Confirmed', '+P'],
          rows: RUN_CLASSES.flatMap((runClass) =>
            SIZES.map(({ key, title }) => {
              const { referenceRuns, found, se, testRuns, confirmed, ppv } = runs[runClass][key];
              const name = `${runClass} ${title}`;
              return [name, referenceRuns, found, formatPercent(se), testRuns, confirmed, formatPercent(ppv)];
            }),
          ),
        },
      ],
    };
  }

  private countsOf(runClass: RunClass, { from, to }: { from: number; to: number }): RunCounts {
    const count = (pairs: RunPair[]): [all: number, matched: number] => {
      const ofSize = pairs.filter(({ length }) => length >= from && length <= to);
      return [ofSize.length, ofSize.filter(({ otherLength }) => otherLength >= from).length];
    };
    const [referenceRuns, found] = count(this.ofReference[runClass]);
    const [testRuns, confirmed] = count(this.ofTest[runClass]);
    const [se, ppv] = [percent(found, referenceRuns), percent(confirmed, testRuns)];
    return { referenceRuns, found, testRuns, confirmed, se, ppv };
  }
}

function annotatedTrack(annotations: readonly Annotation[], escapeClass?: EscapeClass): RunTrack {
  return {
    ...trackOfAnnotations(annotations, escapeClass),
    fibrillation: referenceEpisodes(annotations, 'vfib'),
    atrialFibrillation: union(
      referenceEpisodes(annotations, 'afib'),
      referenceEpisodes(annotations, 'flutter'),
    ),
  };
}

function analysedTrack(events: readonly AnalysisEvent[]): RunTrack {
  const atrialFibrillation = spansWhere(events, (event) =>
    event.type === 'rhythm' ? ATRIAL_RHYTHMS.includes(event.rhythm) : undefined,
  );
  return { ...trackOfEvents(events), atrialFibrillation };
}
