import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dataPath, missing } from '../../../../test/support/availability';
import { openRecording } from '../recording';
import { int16, readAll, rounded, writeFiles } from '../testing/files';
import { readHeader } from './header';

describe.skipIf(missing({ data: ['formats', 'mitdb'] }))('records from PhysioNet', () => {
  /** The counts that the file holds, worked back from the values. */
  function countsOf(path, lead, options = {}) {
    const header = readHeader(`${path}.hea`);
    const { gain, baseline, samplesPerFrame } = header.signals[lead];
    const repeats = Math.max(...header.signals.map((signal) => signal.samplesPerFrame)) / samplesPerFrame;
    const [signal] = readAll(path, { lead, unit: 'mV', ...options }).signals;
    return signal.flatMap((value) => Array(repeats).fill(Math.round(value * gain + baseline) + 0));
  }

  it('gives what rdsamp prints, for every signal of every format', () => {
    const names = readdirSync(dataPath('formats', 'expected')).filter((name) => name.endsWith('.rdsamp'));
    expect(names).toHaveLength(12);
    for (const name of names) {
      const lines = readFileSync(dataPath('formats', 'expected', name), 'utf8')
        .trim()
        .split('\n');
      const rows = lines.map((line) => line.trim().split(/\s+/).slice(1).map(Number));
      rows[0].forEach((_, lead) => {
        const counts = countsOf(dataPath('formats', name.replace('.rdsamp', '')), lead);
        // A 32-bit float holds 24 bits, so only format 32 may be off, by less than one part in 2^23.
        const wrong = rows.filter(
          (row, i) => !(Math.abs(counts[i] - row[lead]) <= Math.abs(row[lead]) / 2 ** 23),
        );
        expect(wrong, `${name}, signal ${lead}`).toEqual([]);
      });
    }
  });

  it("meets the header's checksum over whole records, across every chunk", () => {
    const records = [
      'mitdb/100',
      'formats/100_3chan',
      'formats/310derive',
      'formats/311derive',
      'formats/a103l-no-len',
    ];
    for (const record of records) {
      const path = dataPath(...(record.split('/') as [string, string]));
      const stated = Number(readFileSync(`${path}.hea`, 'utf8').split('\n')[1].split(' ')[6]);
      const sum = countsOf(path, 0).reduce((total, count) => total + count, 0);
      expect(sum & 0xffff, record).toBe(stated & 0xffff);
    }
  });

  it('picks the ECG signals by name and unit', () => {
    const leadsOf = (name) => openRecording(dataPath('formats', name)).leads;
    expect(leadsOf('03700181')).toEqual(['MCL1']);
    expect(leadsOf('1003')).toEqual(['ECG lead II']);
    expect(leadsOf('a103l')).toEqual(['II', 'V']);
    expect(() => leadsOf('multi-segment/s25047-2704-05-04-10-44n')).toThrow(
      /no signal looks like an ECG.*0 HR \(bpm\)/,
    );
  });

  it('joins the segments of a record, with their own gains and a gap', () => {
    const whole = readAll(dataPath('formats', 'multi-segment/s25047-2704-05-04-10-44'));
    const last = readAll(dataPath('formats', 'multi-segment/3234460_0018'));
    expect(whole.leads).toEqual(['II', 'V']);
    expect(whole.signals[0]).toHaveLength(543_240);
    expect(whole.signals[0].findIndex(Number.isFinite)).toBe(25_740);
    expect(whole.signals[1].slice(-93_975)).toEqual(last.signals[1]);
  });

  it.each([0, 1, 2])("meets the header's checksum in FLAC signal %i", (lead) => {
    const path = dataPath('formats', 'flacformats');
    const stated = Number(readFileSync(`${path}.hea`, 'utf8').split('\n')[1 + lead].split(' ')[6]);
    const counts = countsOf(path, lead);
    expect([counts.length, counts.reduce((sum, count) => sum + count) & 0xffff]).toEqual([
      499,
      stated & 0xffff,
    ]);
  });
});

describe('WFDB records', () => {
  const record = (header, counts) => writeFiles({ 'r.hea': header, 'r.dat': int16(counts) });

  it('reads gain, baseline and unit, a counter rate, CRLF and any date', () => {
    const path = record(
      '# note\r\nr 1 250/128(3) 3 25:61 0/0/0\r\nr.dat 16 2(10)/uV 16 0 0 0 0 lead II\r\n',
      [10, 2010, -32768],
    );
    expect(readAll(path)).toMatchObject({ rateHz: 250, leads: ['lead II'], signals: [[0, 1, NaN]] });
  });

  it('falls back on 250 Hz, 200 counts per mV and the length of the file', () => {
    expect(readAll(record('r 1\nr.dat 16', [200, 100]))).toMatchObject({ rateHz: 250, signals: [[1, 0.5]] });
  });

  it('gives what a truncated file holds, with one warning', () => {
    const { signals, warnings } = readAll(record('r 2 360 1000\nr.dat 16\nr.dat 16', [200, 0, 400, 100, 7]));
    expect(signals).toEqual([
      [1, 2],
      [0, 0.5],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/r\.dat is cut short: it holds 2 of 1000 samples/)]);
  });

  it.each([2, 3, 4])('reads format 212 with %d signals in a file, to its extremes', (signalCount) => {
    const counts = Array.from(
      { length: 12 * signalCount },
      (_, index) => [-2048, 2047, -2047, 0, -1, 291, -1110][index % 7],
    );
    const bytes = counts.flatMap((count, index) =>
      index % 2 === 0 ? [count, ((count >> 8) & 15) | ((counts[index + 1] >> 4) & 0xf0)] : [count],
    );
    const header = `r ${signalCount} 360\n${'r.dat 212 4(3)\n'.repeat(signalCount)}`;
    const valuesOf = (signal) =>
      counts
        .filter((_, index) => index % signalCount === signal)
        .map((count) => (count === -2048 ? NaN : (count - 3) / 4));
    expect(readAll(writeFiles({ 'r.hea': header, 'r.dat': Buffer.from(bytes) })).signals).toEqual(
      Array.from({ length: signalCount }, (_, signal) => valuesOf(signal)),
    );
  });

  it('adds up the differences that a skew passes over', () => {
    const path = writeFiles({ 'r.hea': 'r 1 250 3\nr.dat 8:1 1 8 0 10', 'r.dat': Buffer.from([0, 2, 0xff]) });
    expect(readAll(path).signals).toEqual([[12, 11, NaN]]);
  });

  it('repeats the samples of a slower lead', () => {
    const { rateHz, signals } = readAll(record('r 2 125\nr.dat 16x2 1\nr.dat 16 1', [1, 2, 9, 3, 4, 8]));
    expect([rateHz, signals]).toEqual([
      250,
      [
        [1, 2, 3, 4],
        [9, 9, 8, 8],
      ],
    ]);
  });

  it('follows a lead through segments that move, rescale and drop it', () => {
    const line = (file, gain, name) => `${file} 16 ${gain} 16 0 0 0 0 ${name}\n`;
    const path = writeFiles({
      'r.hea': 'r/4 2 250\nlayout 0\na 1\n~ 1\nb 1',
      'layout.hea': `layout 2 250 0\n${line('~', '1/mV', 'I')}${line('~', '1/mV', 'II')}`,
      'a.hea': `a 2 250 1\n${line('a.dat', '1/mV', 'II')}${line('a.dat', '1/mV', 'I')}`,
      'a.dat': int16([2, 1]),
      'b.hea': `b 1 250 1\n${line('b.dat', '1/uV', 'II')}`,
      'b.dat': int16([500]),
    });
    expect(rounded(readAll(path).signals)).toEqual([
      [1, NaN, NaN],
      [2, NaN, 0.5],
    ]);
  });

  it('opens a record without signal files, and names the one that a read lacks', () => {
    const path = writeFiles({ 'r.hea': 'r 1 128 1280\nr.dat 16' });
    expect(openRecording(path)).toMatchObject({ name: 'r', rateHz: 128, durationS: 10 });
    expect(() => readAll(path)).toThrow(/r\.hea: the signal file r\.dat is missing/);
  });

  it.each([
    ['', /header is empty/],
    ['r 2 360\nr.dat 16', /announces 2 signals and describes 1/],
    ['r 1 fast\nr.dat 16', /sampling rate "fast" is not a number/],
    ['r 1 0\nr.dat 16', /not above zero/],
    ['r 1 360\nr.dat 17', /format 17 is not supported/],
    ['r 1 360\nr.dat 16 1,5/mV', /gain of signal 0 "1,5" is not a number/],
  ])('names the fault in the header %j', (header, message) => {
    expect(() => readAll(record(header, [0, 0]))).toThrow(message);
  });
});
