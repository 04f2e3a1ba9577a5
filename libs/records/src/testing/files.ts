import { synthesize } from '@wardbeat/simulators';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../../../test/support/processes';
import { openRecording, readSignals } from '../recording';

/** Writes the files into a new folder, and gives the path of the first. */
export function writeFiles(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries<any>(files)) writeFileSync(join(folder, name), content);
  return join(folder, Object.keys(files)[0]);
}

export function readAll(path, options = {}) {
  const warnings = [];
  const recording = openRecording(path, { ...options, warn: (message) => warnings.push(message) });
  return { ...recording, signals: readSignals(recording).map((signal) => [...signal]), warnings };
}

export function int16(values) {
  return Buffer.from(Int16Array.from(values).buffer);
}

/** A spike on a slow wave, in steps of 5 uV. */
export function ecgLikeMv(length, phase = 0) {
  return Array.from({ length }, (_, i) => {
    const spike = Math.max(0, 1.4 - 0.2 * Math.abs(((i + phase) % 300) - 100));
    return Math.round(200 * (spike + 0.3 * Math.sin((i + phase) / 23) - 0.2)) / 200 + 0;
  });
}

/** Rounds to 0.1 uV, below which values differ by their path through 32-bit floats. */
export function rounded(signals) {
  return signals.map((signal) => Array.from(signal, (value: number) => Math.round(value * 1e4) / 1e4 + 0));
}

/** An EDF or BDF file. Each signal has `records`: an array of counts, or a text, per data record. */
export function edfFile(
  signals,
  { bdf = false, kind = '', recordS = 1, recordCount = signals[0].records.length } = {},
) {
  const sampleBytes = bdf ? 3 : 2;
  const pad = (value, width) => String(value).padEnd(width);
  const each = (valueOf, width) => signals.map((signal) => pad(valueOf(signal), width)).join('');
  const range = (index) => (signal) => (signal.range ?? [-10, 10, -2000, 2000])[index];
  const encode = (record) => {
    if (typeof record === 'string') return Buffer.from(record.padEnd(30, '\0'));
    const bytes = Buffer.alloc(record.length * sampleBytes);
    record.forEach((count, i) => bytes.writeIntLE(count, i * sampleBytes, sampleBytes));
    return bytes;
  };
  const header = [
    pad(bdf ? '\xffBIOSEMI' : '0', 168),
    '01.01.2612.00.00',
    pad(256 * (signals.length + 1), 8),
    pad(kind, 44),
    pad(recordCount, 8),
    pad(recordS, 8),
    pad(signals.length, 4),
    each((signal) => signal.label, 16),
    each(() => '', 80),
    each((signal) => signal.unit ?? 'mV', 8),
    ...[0, 1, 2, 3].map((index) => each(range(index), 8)),
    each(() => '', 80),
    each((signal) => encode(signal.records[0]).length / sampleBytes, 8),
    each(() => '', 32),
  ];
  const records = signals[0].records.flatMap((_, index) =>
    signals.map((signal) => encode(signal.records[index])),
  );
  return Buffer.concat([Buffer.from(header.join(''), 'latin1'), ...records]);
}

/** The synthetic patient's leads II, V1 and V5, in whole microvolts. */
export function patientUv(durationS, rateHz, seed = 1) {
  const { block } = synthesize({ seed, durationS, rateHz, leads: ['II', 'V1', 'V5'] });
  return block.samplesMv.map((lead) => Array.from(lead, (mv) => Math.round(mv * 1000) + 0));
}

export function inUv(signals) {
  return signals.map((signal) => signal.map((mv) => Math.round(mv * 1000) + 0));
}
