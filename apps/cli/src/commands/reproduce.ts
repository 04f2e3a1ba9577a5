import { accessSync, constants, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  featuresStep,
  findByDefault,
  type Findings,
  methodParts,
  type MitdbRecord,
  observe,
  openMitdb,
  reportHtml,
  reportText,
  reproduce,
  type Reproduction,
  summaryParts,
  UNSEEN_RECORDS,
  USED_RECORDS,
} from '@wardbeat/evaluation';
import { METHODS, type Observation, saveMethodModel } from '@wardbeat/methods';
import { METHOD_IDS, type MethodId } from '@wardbeat/protocol';
import { Argument, type Command } from 'commander';
import { clearStatus, showStatus } from '../status-line';
import { serveTasksInWorker } from '../threads/serve-tasks';
import { spreadOverThreads, type Threads } from '../threads/spread-over-threads';
import type { Work } from '../threads/task-reports';
import { type ThreadsFlags, threadsOption } from '../threads/threads-option';

interface Flags extends ThreadsFlags {
  data: string;
  json?: boolean;
  html?: string;
  saveModels?: string;
}

type Records = Record<string, MitdbRecord>;
type Progress = (step: string) => void;

/** What goes over the records: a method's features, or without one the default analysis. */
interface Pass {
  data: string;
  method?: MethodId;
}

/** A log gets a line of progress this often; a terminal gets every step, on one line. */
const LOG_INTERVAL_MS = 5000;

export function define(command: Command): void {
  command
    .addArgument(new Argument('[id]', 'one method (default: all five)').choices(METHOD_IDS))
    .option('--data <dir>', 'the MIT-BIH Arrhythmia Database, or the folder that holds mitdb', 'data')
    .option('--json', 'print the results as JSON: one object, or without an id one for each method by name')
    .option('--html <file>', 'also write a report with plots')
    .option(
      '--save-models <dir>',
      'also write the models trained for unseen patients, which are the shipped ones',
    )
    .addOption(threadsOption())
    .action(run);
}

async function run(chosen: MethodId | undefined, flags: Flags): Promise<void> {
  const records = openMitdb(flags.data);
  // Better to fail now than after minutes of work.
  if (flags.html) prepareFolder(dirname(flags.html));
  if (flags.saveModels) prepareFolder(flags.saveModels);

  const threadsFor = (method?: MethodId): Threads<Pass> => ({
    count: flags.threads,
    workerFile: __filename,
    setup: { data: flags.data, method },
    // Every result is kept anyway.
    maxUnread: 2 * USED_RECORDS.length,
  });
  const defaults = await withProgress('default', (progress) =>
    byRecord(UNSEEN_RECORDS, findingsIn(records), threadsFor(), (name) => progress(`record ${name}`)),
  );
  const reproductions: Reproduction[] = [];
  for (const id of chosen ? [chosen] : METHOD_IDS) {
    await withProgress(id, async (progress) => {
      const observed = await byRecord(USED_RECORDS, observationsIn(records, id), threadsFor(id), (name) =>
        progress(featuresStep(name, USED_RECORDS.indexOf(name))),
      );
      reproductions.push(reproduce(id, records, defaults, progress, observed));
    });
  }
  const results = reproductions.map(({ result }) => result);
  const [summary, details] = [summaryParts(results), reproductions.flatMap(methodParts)];
  const json = chosen ? results[0] : Object.fromEntries(results.map((result) => [result.method, result]));
  console.log(flags.json ? JSON.stringify(json) : reportText([...details, ...summary]));

  if (flags.html) {
    writeFileSync(flags.html, reportHtml('The published methods, reproduced', [...summary, ...details]));
    console.error(`Wrote ${flags.html}`);
  }
  if (flags.saveModels) saveModels(flags.saveModels, reproductions);
}

function findingsIn(records: Records): Work<string, Findings> {
  return (name) => [findByDefault(records[name])];
}

function observationsIn(records: Records, id: MethodId): Work<string, Observation[]> {
  return (name) => [observe(records[name], METHODS[id])];
}

async function byRecord<Result>(
  names: readonly string[],
  work: Work<string, Result>,
  threads: Threads<Pass>,
  onRecord: (name: string) => void,
): Promise<Record<string, Result>> {
  const results: Record<string, Result> = {};
  for await (const [name, pieces] of spreadOverThreads(names, work, threads)) {
    onRecord(name);
    for await (const result of pieces) results[name] = result;
  }
  return results;
}

function prepareFolder(folder: string): void {
  mkdirSync(folder, { recursive: true });
  accessSync(folder, constants.W_OK);
}

async function withProgress<Result>(
  name: string,
  work: (progress: Progress) => Promise<Result>,
): Promise<Result> {
  const startMs = performance.now();
  let loggedMs = -Infinity;
  const result = await work((step) => {
    if (showStatus(`${name}: ${step}`) || performance.now() - loggedMs < LOG_INTERVAL_MS) return;
    console.error(`${name}: ${step}`);
    loggedMs = performance.now();
  });
  clearStatus();
  console.error(`${name}: done in ${Math.round((performance.now() - startMs) / 1000)} s`);
  return result;
}

function saveModels(folder: string, reproductions: readonly Reproduction[]): void {
  for (const { result, model } of reproductions) {
    const command = `wardbeat reproduce ${result.method} --data DIR --save-models models`;
    const path = saveMethodModel(folder, result.method, {
      trainedOn: model.trainedOn,
      command,
      model: model.classifier,
    });
    console.error(`Wrote ${path}`);
  }
}

serveTasksInWorker(({ data, method }: Pass): Work<string, unknown> =>
  method ? observationsIn(openMitdb(data), method) : findingsIn(openMitdb(data)),
);
