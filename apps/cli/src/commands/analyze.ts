import { readBeatModel } from '@wardbeat/ecg';
import { type AnalysisEvent, InputError, METHOD_IDS } from '@wardbeat/protocol';
import { encodeAnnotations, findRecordings, marksOfEvents, type Recording } from '@wardbeat/records';
import { type Command, Option } from 'commander';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type AnalysisFlags, analyzeRecording } from '../analyze/analyze-recording';
import { eventLine } from '../analyze/event-line';
import { Summary } from '../analyze/summary';
import { tuneV8ForShortRun } from '../analyze/tune-v8';
import { addRecordingOptions, openWithOptions, type RecordingFlags } from '../recording-options';
import { reportFailure } from '../report-failure';

interface Flags extends RecordingFlags, AnalysisFlags {
  json?: boolean;
  annotations?: string;
}

export function define(command: Command): void {
  command
    .argument('<record...>', 'a WFDB record, an EDF, BDF or CSV file, or a folder of them')
    .option('--json', 'print one event a line, with times in seconds, in place of the summary')
    .addOption(
      new Option('--vitals', 'print the vitals of every second too (implies --json)').implies({ json: true }),
    );
  addRecordingOptions(command)
    .addOption(new Option('--method <id>', "add a published method's opinion").choices(METHOD_IDS))
    .option('--model <file>', 'a beat model made by `wardbeat train`', readBeatModel)
    .option('--annotations <dir>', 'write <record>.wb there, an annotation file for bxb, rxr and epicmp')
    .action(analyze);
}

async function analyze(paths: string[], flags: Flags): Promise<void> {
  tuneV8ForShortRun();
  if (flags.annotations !== undefined) mkdirSync(flags.annotations, { recursive: true });
  const done = new Map<string, string>();
  for (const path of paths.flatMap(recordingsAt)) {
    try {
      const recording = openWithOptions(path, flags);
      const namesake = done.get(recording.name) ?? path;
      if (flags.annotations !== undefined && namesake !== path) {
        throw new InputError(
          `${path}: its annotations would replace those of ${namesake}, which has the same name`,
        );
      }
      await report(recording, flags, done.size === 0);
      done.set(recording.name, path);
    } catch (error) {
      reportFailure(error);
    }
  }
}

function recordingsAt(path: string): string[] {
  try {
    return findRecordings([path]);
  } catch (error) {
    reportFailure(error);
    return [];
  }
}

async function report(recording: Recording, flags: Flags, isFirst: boolean): Promise<void> {
  const summary = new Summary(recording);
  const toAnnotate: AnalysisEvent[] = [];
  let recordEndS = 0;
  for (const { events, endS } of analyzeRecording(recording, flags)) {
    recordEndS = endS;
    if (flags.annotations !== undefined) toAnnotate.push(...events.filter(({ type }) => type !== 'vitals'));
    if (flags.json) await print(events.map((event) => eventLine(event, recording.name)).join(''));
    else summary.addAll(events);
  }
  if (!flags.json) await print(`${isFirst ? '' : '\n'}${summary.finish(recordEndS)}`);
  if (flags.annotations !== undefined) {
    const marks = marksOfEvents(withOneSetOfBeats(toAnnotate), recording.rateHz, recordEndS);
    writeFileSync(
      join(flags.annotations, `${recording.name}.wb`),
      encodeAnnotations(marks, recording.rateHz),
    );
  }
}

/** A method that labels beats takes the default's place in the annotations, so that `bxb` scores the method. */
function withOneSetOfBeats(events: AnalysisEvent[]): AnalysisEvent[] {
  const hasMethodBeats = events.some((event) => event.type === 'beat' && event.method);
  return hasMethodBeats ? events.filter((event) => event.type !== 'beat' || event.method) : events;
}

async function print(text: string): Promise<void> {
  if (text !== '' && !process.stdout.write(text)) await once(process.stdout, 'drain');
}
