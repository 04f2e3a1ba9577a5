import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { plural } from '@wardbeat/display';
import { readBeatModel } from '@wardbeat/ecg';
import { type Review, startReview } from '@wardbeat/monitor';
import { InputError, type StayAddress } from '@wardbeat/protocol';
import { findRecordings, readAnnotations } from '@wardbeat/records';
import type { Command } from 'commander';
import type { AnalysisFlags } from '../analyze/analyze-recording';
import { lackOfSignal } from '../analyze/demand-signal';
import { interruptSignal } from '../interrupt';
import { integerBetween } from '../option-parsers';
import { addRecordingOptions, openWithOptions, type RecordingFlags } from '../recording-options';
import { reportFailure } from '../report-failure';
import { clearStatus, progressBar, showStatus } from '../status-line';

interface Flags extends RecordingFlags, Pick<AnalysisFlags, 'model'> {
  httpPort: number;
  dataDir: string;
  annotator?: string;
}

const USUAL_ANNOTATOR = 'atr';

export function define(command: Command): void {
  command
    .argument('<record...>', 'a recording that `analyze` reads, or a folder of them')
    .option('--http-port <n>', 'the port of the station; 0 picks a free one', integerBetween(0, 65535), 8080)
    .option('--data-dir <dir>', 'where corrections and strips are kept', join('data', 'reviews'))
    .option(
      '--annotator <name>',
      `the extension of the reference annotations (default: ${USUAL_ANNOTATOR}, if there is one)`,
    );
  addRecordingOptions(command)
    .option('--model <file>', 'a beat model made by `wardbeat train`', (path) => readBeatModel(path))
    .action(review);
}

async function review(given: string[], flags: Flags): Promise<void> {
  const paths = findRecordings(given);
  const signal = interruptSignal();
  const stopped = once(signal, 'abort');
  const station = await startReview(flags.httpPort, flags.dataDir);
  try {
    const stays: StayAddress[] = [];
    for (const [index, path] of paths.entries()) {
      try {
        stays.push(await open(station, path, `${index + 1}/${paths.length}`, flags, signal));
      } catch (error) {
        clearStatus();
        if (signal.aborted) return;
        reportFailure(error);
      }
    }
    if (stays.length === 0) throw new InputError('there is no recording to review');
    const [{ ward, bed, stay }] = stays;
    console.log(
      `Station  ${station.httpUrl}/#/${stays.length > 1 ? 'stays' : `stay/${ward}/${bed}/${stay}`}`,
    );
    console.log(`Kept in  ${flags.dataDir}\n\nOpen the station in a browser. Ctrl-C ends the review.`);
    await stopped;
  } finally {
    await station.close();
  }
}

async function open(
  station: Review,
  path: string,
  place: string,
  flags: Flags,
  signal: AbortSignal,
): Promise<StayAddress> {
  signal.throwIfAborted();
  const recording = openWithOptions(path, flags);
  const lack = lackOfSignal(path, recording);
  if (lack) throw lack;
  const { name, durationS } = recording;
  const hasUsual = existsSync(`${path.replace(/\.hea$/, '')}.${USUAL_ANNOTATOR}`);
  const annotator = flags.annotator ?? (hasUsual ? USUAL_ANNOTATOR : undefined);
  const { stay, kept } = await station.add({
    recording,
    reference: annotator === undefined ? [] : readAnnotations(path, annotator),
    model: flags.model,
    onProgress(doneS) {
      signal.throwIfAborted();
      showStatus(
        `${place} ${name} ${durationS ? progressBar(Math.min(1, doneS / durationS)) : `${Math.floor(doneS / 60)} min`}`,
      );
    },
  });
  clearStatus();
  console.error(`${place} ${name} analysed${kept > 0 ? `, with ${plural(kept, 'kept change')}` : ''}`);
  return stay;
}
