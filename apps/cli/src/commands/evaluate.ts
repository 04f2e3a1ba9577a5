import { readBeatModel } from '@wardbeat/ecg';
import {
  BeatScorer,
  type EscapeClass,
  LEARNING_PERIOD_S,
  MITDB_SPLITS,
  type MitdbSplit,
  NoiseAlarmScorer,
  reportHtml,
  reportText,
  rhythmScorers,
  RunScorer,
  type Scorer,
  STRESS_LEVELS_DB,
  type TestSetup,
  WaveScorer,
} from '@wardbeat/evaluation';
import { InputError } from '@wardbeat/protocol';
import { findRecordings } from '@wardbeat/records';
import { type Command, Option } from 'commander';
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { lackOfSignal } from '../analyze/demand-signal';
import { tuneV8ForShortRun } from '../analyze/tune-v8';
import { recallFrom, rehearse, type Steps } from '../evaluate/rehearsal';
import { type VersionFlags, versionsOf } from '../evaluate/record-versions';
import { numberBetween } from '../option-parsers';
import { addRecordingOptions, openWithOptions } from '../recording-options';
import { clearStatus, showStatus } from '../status-line';
import { serveTasksInWorker } from '../threads/serve-tasks';
import { spreadOverThreads } from '../threads/spread-over-threads';
import type { Work } from '../threads/task-reports';
import { threadCount, type ThreadsFlags, threadsOption } from '../threads/threads-option';
import { warn } from '../warn';

interface EvaluateFlags extends VersionFlags, ThreadsFlags {
  split?: MitdbSplit;
  annotator: string;
  test?: string;
  from: number;
  escapeBeats: EscapeClass;
  model?: string;
  json?: boolean;
  html?: string;
}

const DAY_S = 86_400;
/** Two reports make a record, and hold all its events. */
const MAX_UNREAD_REPORTS = 8;

export function define(command: Command): void {
  addRecordingOptions(command)
    .argument('<record...>', 'annotated WFDB records, or folders of them')
    .addOption(new Option('--split <name>', 'only these MIT-BIH records').choices(Object.keys(MITDB_SPLITS)))
    .option('--annotator <extension>', 'the reference annotations', 'atr')
    .addOption(
      new Option('--test <extension>', "score another analyser's beat annotations").conflicts([
        'noise',
        'model',
      ]),
    )
    .option('--from <seconds>', 'where scoring starts', numberBetween(0, DAY_S), LEARNING_PERIOD_S)
    .addOption(
      new Option('--escape-beats <class>', 'the class of e, j and n beats; bxb has S')
        .choices(['N', 'S'])
        .default('N'),
    )
    .option('--noise <record>', `add the second half of this noise at ${STRESS_LEVELS_DB.join(', ')} dB`)
    .option('--snr <dB>', 'with --noise, this level only', numberBetween(-60, 60))
    .option('--model <file>', 'a beat model made by `wardbeat train`')
    .option('--json', 'print the results as JSON')
    .option('--html <file>', 'also write a report, with strips of the worst errors')
    .addOption(threadsOption())
    .action((paths: string[], flags: EvaluateFlags) => {
      if (flags.snr !== undefined && !flags.noise) command.error('error: --snr needs --noise');
      return evaluate(paths, flags);
    });
}

async function evaluate(paths: string[], flags: EvaluateFlags): Promise<void> {
  tuneV8ForShortRun();
  const scorers = scorersFor(flags);
  const withoutSignal: string[] = [];
  const setup: TestSetup = { ...setupOf(flags), onNoSignal: (cause) => withoutSignal.push(cause) };
  const chosen = chooseRecords(paths, flags.split);
  const count = flags.test ? 1 : Math.min(threadCount(flags), chosen.length);
  const threads = { count, workerFile: __filename, setup: flags, maxUnread: MAX_UNREAD_REPORTS };
  const rehearsals = spreadOverThreads(chosen, count > 1 ? rehearsalWith(flags, setup) : () => [], threads);
  let begunCount = 0;
  for await (const [path, pieces] of rehearsals) {
    showStatus(`${++begunCount} of ${chosen.length} records`);
    let steps: Steps = new Map();
    for await (const piece of pieces) steps = piece;
    for (const record of versionsOf(path, flags, setup, recallFrom(steps), warn))
      for (const scorer of scorers) scorer.add(record);
  }
  clearStatus();
  if (withoutSignal.length > 0 && !flags.test) {
    warn(`${withoutSignal.length} without a signal, such as ${withoutSignal[0]}`);
  }
  report(scorers, flags);
  if (withoutSignal.length === 0 && !flags.test) demandSomeSignal(chosen, flags);
}

/** One dead record belongs in a database's score. When all are dead, they were misread. */
function demandSomeSignal(paths: string[], flags: EvaluateFlags): void {
  let lack: InputError | undefined;
  for (const path of paths) {
    lack = lackOfSignal(
      path,
      openWithOptions(path, flags, () => {}),
    );
    if (!lack) return;
  }
  if (lack) throw lack;
}

function setupOf({ annotator, model }: EvaluateFlags): TestSetup {
  return { annotator, model: model ? readBeatModel(model) : undefined };
}

function rehearsalWith(flags: EvaluateFlags, setup: TestSetup): Work<string, Steps> {
  // The wave scorer runs an analysis of its own, which no rehearsal can save.
  const scorers = (): Scorer[] => scorersFor(flags).filter((scorer) => !(scorer instanceof WaveScorer));
  return (path) => [rehearse(path, flags, setup, scorers())];
}

function scorersFor({ from, escapeBeats, test }: EvaluateFlags): Scorer[] {
  const scoring = { fromS: from, escapeClass: escapeBeats, testAnnotator: test };
  const beats = [new BeatScorer(scoring), new RunScorer(scoring)];
  return test ? beats : [...beats, new WaveScorer(), ...rhythmScorers(from), new NoiseAlarmScorer()];
}

function chooseRecords(paths: string[], split?: MitdbSplit): string[] {
  const found = findRecordings(paths);
  if (!split) return found;
  const absent = MITDB_SPLITS[split].filter((name) => !found.some((path) => basename(path) === name));
  if (absent.length > 0) throw new InputError(`--split ${split} lacks the records ${absent.join(', ')}`);
  return found.filter((path) => MITDB_SPLITS[split].includes(basename(path)));
}

function report(scorers: Scorer[], { json, html, annotator, from }: EvaluateFlags): void {
  const scores = scorers.flatMap((scorer) => scorer.score() ?? []);
  if (scores.length === 0) {
    throw new InputError(
      `nothing to score: no record has reference annotations (.${annotator}) after ${from} s; see --annotator and --from`,
    );
  }
  const parts = scores.flatMap((score) => score.report);
  console.log(
    json ? JSON.stringify(Object.assign({}, ...scores.map((score) => score.json))) : reportText(parts),
  );
  if (!html) return;
  mkdirSync(dirname(html), { recursive: true });
  writeFileSync(html, reportHtml('Wardbeat evaluation', parts));
  console.error(`Wrote ${html}`);
}

serveTasksInWorker((flags: EvaluateFlags) => rehearsalWith(flags, setupOf(flags)));
