import { aamiClass, marksOfEvents, readAnnotations } from '@wardbeat/records';
import { formatPercent, percent } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import type { BeatScoring } from './beat-scorer';
import { LEARNING_PERIOD_S } from './pairing';
import { type RunClass, runMarksOf } from './run-marks';
import { LONG_RUN_BEATS, pairRuns, type RunPair } from './runs';

const RUN_CLASSES: RunClass[] = ['V', 'S'];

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
    const { rateHz, durationS } = record.recording;
    const hasBeats = record.reference.some(({ t, symbol }) => t >= fromS && aamiClass(symbol));
    if (!hasBeats || (!testAnnotator && !record.hasSignal)) return;
    const period = { fromS, toS: durationS ?? Infinity };
    // The analysis is scored by the very annotations that `analyze` would write for `rxr`.
    const given = testAnnotator
      ? readAnnotations(record.path, testAnnotator)
      : marksOfEvents(record.events(), rateHz, period.toS);
    this.hasRecords = true;
    const isRun = ({ length }: RunPair): boolean => length > 1;
    for (const runClass of RUN_CLASSES) {
      const [reference, test] = [record.reference, given].map((annotations) =>
        runMarksOf(annotations, runClass, rateHz, escapeClass),
      );
      this.ofReference[runClass].push(...pairRuns(reference, test, period, rateHz).filter(isRun));
      this.ofTest[runClass].push(...pairRuns(test, reference, period, rateHz).filter(isRun));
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
