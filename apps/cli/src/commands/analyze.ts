import { type BeatModel, readBeatModel } from '@wardbeat/ecg';
import { InputError, METHOD_IDS } from '@wardbeat/protocol';
import { findRecordings } from '@wardbeat/records';
import { type Command, Option } from 'commander';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type OutputFlags, type OutputPiece, recordOutput } from '../analyze/record-output';
import { tuneV8ForShortRun } from '../analyze/tune-v8';
import { addRecordingOptions } from '../recording-options';
import { reportFailure } from '../report-failure';
import { serveTasksInWorker } from '../threads/serve-tasks';
import { spreadOverThreads } from '../threads/spread-over-threads';
import type { Work } from '../threads/task-reports';
import { threadCount, type ThreadsFlags, threadsOption } from '../threads/threads-option';
import { warn } from '../warn';

interface Flags extends Omit<OutputFlags, 'model'>, ThreadsFlags {
  model?: { path: string; loaded: BeatModel };
}

/** A model cannot cross to another thread, but its path can. */
type WorkerFlags = Omit<Flags, 'model'> & { model?: string };

/** About 16 MB of lines. */
const MAX_UNREAD_PIECES = 256;

export function define(command: Command): void {
  command
    .argument('<record...>', 'a WFDB record, an EDF, BDF, ISHNE, aECG or CSV file, or a folder of them')
    .option('--json', 'print one event a line, with times in seconds, in place of the summary')
    .addOption(
      new Option('--vitals', 'print the vitals of every second too (implies --json)').implies({ json: true }),
    );
  addRecordingOptions(command)
    .addOption(new Option('--method <id>', "add a published method's opinion").choices(METHOD_IDS))
    .option('--model <file>', 'a beat model made by `wardbeat train`', (path) => ({
      path,
      loaded: readBeatModel(path),
    }))
    .option('--annotations <dir>', 'write <record>.wb there, an annotation file for bxb, rxr and epicmp')
    .addOption(threadsOption())
    .action(analyze);
}

async function analyze(paths: string[], flags: Flags): Promise<void> {
  tuneV8ForShortRun();
  if (flags.annotations !== undefined) mkdirSync(flags.annotations, { recursive: true });
  const setup: WorkerFlags = { ...flags, model: flags.model?.path };
  const outputs = spreadOverThreads(
    paths.flatMap(recordingsAt),
    outputWith({ ...flags, model: flags.model?.loaded }),
    {
      count: threadCount(setup),
      workerFile: __filename,
      setup,
      maxUnread: MAX_UNREAD_PIECES,
    },
  );
  const done = new Map<string, string>();
  for await (const [path, pieces] of outputs) {
    await deliver(path, pieces, flags.annotations, done).catch(reportFailure);
  }
}

function outputWith(flags: OutputFlags): Work<string, OutputPiece> {
  return (path) => recordOutput(path, flags);
}

function recordingsAt(path: string): string[] {
  try {
    return findRecordings([path]);
  } catch (error) {
    reportFailure(error);
    return [];
  }
}

/** `done` has the path of each record that was delivered, by its name. */
async function deliver(
  path: string,
  pieces: AsyncIterable<OutputPiece>,
  annotationsFolder: string | undefined,
  done: Map<string, string>,
): Promise<void> {
  let name = '';
  for await (const piece of pieces) {
    switch (piece.type) {
      case 'opened':
        name = piece.name;
        if (annotationsFolder !== undefined) refuseNamesake(path, done.get(name));
        break;
      case 'warning':
        warn(piece.text);
        break;
      case 'lines':
        await print(piece.text);
        break;
      case 'summary':
        await print(`${done.size === 0 ? '' : '\n'}${piece.text}`);
        break;
      case 'annotations':
        writeFileSync(join(annotationsFolder ?? '', `${name}.wb`), piece.bytes);
    }
  }
  done.set(name, path);
}

function refuseNamesake(path: string, namesake = path): void {
  if (namesake === path) return;
  throw new InputError(
    `${path}: its annotations would replace those of ${namesake}, which has the same name`,
  );
}

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

serveTasksInWorker(({ model, ...flags }: WorkerFlags) =>
  outputWith({ ...flags, model: model === undefined ? undefined : readBeatModel(model) }),
);
