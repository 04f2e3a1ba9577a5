import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import { elapsedClock, formatDay, SECOND_MS } from '@wardbeat/display';
import { readBeatModel } from '@wardbeat/ecg';
import { InputError } from '@wardbeat/protocol';
import { findRecordings } from '@wardbeat/records';
import { composeReport, documentOf, pagesOf } from '@wardbeat/report';
import { type Command, InvalidArgumentError } from 'commander';
import type { AnalysisFlags } from '../analyze/analyze-recording';
import { demandSignal, isFinding } from '../analyze/demand-signal';
import { addRecordingOptions, openWithOptions, type RecordingFlags } from '../recording-options';
import { excerptsOf, findingsOf } from '../report/recording-findings';

interface Flags extends RecordingFlags, Pick<AnalysisFlags, 'model'> {
  out: string;
  name?: string;
}

export function define(command: Command): void {
  command
    .argument('<record>', 'a WFDB record, or an EDF, BDF, ISHNE, aECG or CSV file')
    .requiredOption('--out <file.html>', 'where the report goes', parseOut)
    .option('--name <text>', "the name on every page (default: the recording's)");
  addRecordingOptions(command)
    .option('--model <file>', 'a beat model made by `wardbeat train`', (path) => readBeatModel(path))
    .action(report);
}

/** A slip of the shell's completion must not put the report in the recording's place. */
function parseOut(path: string): string {
  if (existsSync(path) && !/\.html?$/i.test(path))
    throw new InvalidArgumentError('It exists, and is not an HTML file.');
  return path;
}

async function report(path: string, flags: Flags): Promise<void> {
  const paths = findRecordings([path]);
  if (paths.length > 1)
    throw new InputError(
      `${path} holds ${paths.length} recordings, and a report is of one, such as ${paths[0]}`,
    );
  const recording = openWithOptions(paths[0], flags);
  mkdirSync(dirname(flags.out), { recursive: true });
  const findings = findingsOf(recording, flags);
  const hasFindings =
    findings.beats.length > 0 || findings.rhythms.some((each) => isFinding({ ...each, type: 'rhythm' }));
  demandSignal(path, hasFindings, findings.span.toMs / SECOND_MS);
  const blocks = await composeReport({
    findings,
    clock: elapsedClock(0),
    alarmTitle: (kind) => ALARM_CATALOGUE[kind].title,
    remarks: {},
    loadSignal: async (wanted) =>
      excerptsOf(
        recording,
        findings.beats,
        wanted.map(({ span }) => span),
      ),
  });
  const heading = {
    title: 'ECG report',
    name: flags.name ?? recording.name,
    details: `Recording ${recording.name} · ${Number(recording.rateHz.toFixed(3))} Hz · ${recording.leads.join(', ')}`,
    date: `Analysed on ${formatDay(Date.now())}. Times count from the start`,
  };
  writeFileSync(flags.out, documentOf(`${heading.title}: ${heading.name}`, pagesOf(heading, blocks)));
  console.log(`wrote ${flags.out}`);
}
