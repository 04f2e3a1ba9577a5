import { findRecordings } from '@wardbeat/records';
import { bedNames, checkReplayable, playBeds, recordingBlocks } from '@wardbeat/simulators';
import type { Command } from 'commander';
import { lackOfSignal } from '../analyze/demand-signal';
import { announceBeds } from '../announce-beds';
import {
  addPublishingOptions,
  linkOptions,
  parseBedCount,
  type PublishingFlags,
  speedOption,
} from '../publishing-options';
import { addRecordingOptions, openWithOptions, type RecordingFlags } from '../recording-options';
import { reportFailure } from '../report-failure';

interface ReplayFlags extends PublishingFlags, RecordingFlags {
  beds?: number;
  loop?: boolean;
  speed: number;
}

export function define(command: Command): void {
  command
    .argument('<record...>', 'WFDB records, EDF, ISHNE, aECG or CSV files, or folders of them')
    .option(
      '--beds <count>',
      'how many beds, taking the records in turn (default: one for each)',
      parseBedCount,
    )
    .option('--loop', 'start again at the end')
    .addOption(speedOption());
  addPublishingOptions(addRecordingOptions(command), 'replay').action(replay);
}

async function replay(paths: string[], flags: ReplayFlags): Promise<void> {
  const found = findRecordings(paths);
  const { ward, bed, beds = found.length, loop = false, speed } = flags;
  const opened = found.slice(0, beds).map((path) => checkReplayable(openWithOptions(path, flags)));
  // It is played all the same, as it may be meant to raise a technical alarm.
  opened.flatMap((recording, index) => lackOfSignal(found[index], recording) ?? []).forEach(reportFailure);
  const recordings = Array.from({ length: beds }, (_, index) => opened[index % opened.length]);
  const names = bedNames(recordings.map(({ name }) => bed ?? name));
  const feeds = recordings.map((recording, index) => ({
    address: { ward, bed: names[index] },
    blocks: recordingBlocks(recording, loop),
  }));
  const contents = recordings.map(({ name }) => `record ${name}`);
  await playBeds(feeds, { ...linkOptions(flags), speed, onStart: () => announceBeds(feeds, contents) });
}
