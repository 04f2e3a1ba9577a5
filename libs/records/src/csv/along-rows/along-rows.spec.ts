import { describe, expect, it } from 'vitest';
import { findRecordings } from '../../find-recordings';
import { expectToSurviveDamage, readChecked } from '../../testing/damage';
import { inUv, patientUv, readAll, writeFiles } from '../../testing/files';

const RATE_HZ = 250;
const START_MS = Date.UTC(2026, 2, 1);
const leads = patientUv(12, RATE_HZ);
const [ii, v1] = leads;
const long = Array(25).fill(ii).flat();
const steepest = ii.findIndex((uv, i) => i > 1100 && uv - ii[i - 1] > 100);
const given = { rateHz: RATE_HZ, unit: 'uV' };

const write = (lines) => writeFiles({ 'r.csv': `${lines.join('\n')}\n` });
const packets = (size, format) =>
  Array.from({ length: ii.length / size }, (_, n) =>
    format(
      ii.slice(n * size, (n + 1) * size),
      START_MS + (n * size * 1000) / RATE_HZ,
      n,
      v1.slice(n * size, (n + 1) * size),
    ),
  );
const numbered = (stem, count) => Array.from({ length: count }, (_, i) => `${stem}${i}`);

describe('samples along rows', () => {
  it.each<[string, any[], object?, any?]>([
    ['one row', [ii], given],
    [
      'one row with a name and decimal commas',
      [`ECG;${ii.map((uv) => String(uv / 1000).replace('.', ',')).join(';')}`],
      { rateHz: RATE_HZ },
    ],
    ['one list under the rate and unit', ['Rate: 250 Hz', 'Unit: uV', `[${ii.join(', ')}]`]],
    [
      'one row under numbered columns',
      [
        ['', ...ii.keys()],
        [0, ...ii],
      ],
      given,
    ],
    ['a row of times and a row of samples', [ii.map((_, i) => i / RATE_HZ), ii], { unit: 'uV' }],
    [
      'a named row for each lead',
      [
        ['II', ...ii],
        ['V1', ...v1],
      ],
      given,
      [ii, v1],
    ],
    ['a bare row for each lead', leads.map((lead) => lead.join(' ')), given, leads],
    ['a list for each lead', ['id,fs,II (uV),V1 (uV)', `7,250,"${ii}","${v1}"`], {}, [ii, v1]],
    ['a JSON object', [JSON.stringify({ fs: 250, unit: 'uV', peaks: [1, 2, 3], ecg: ii })]],
    ['a list headed as a series', ['fs,timeseries', `250,"${ii}"`], { unit: 'uV' }],
    ['a row too long to judge whole', [['II', ...long, 'sinus']], given, [long]],
    ['a long list', [`"${long.join(' ')}"`], given, [long]],
    ['bare packets', packets(25, (samples) => samples), given],
    ['packets of five', packets(5, (samples) => samples.join('\t')), given],
    [
      'long packets with times',
      [0, 1, 2].map((n) => `${START_MS + 12_000 * n},"[${ii}]"`),
      given,
      [[...ii, ...ii, ...ii]],
    ],
    [
      'long packets with a counter',
      [7, 8].map((seq) => JSON.stringify({ seq, ii })),
      given,
      [[...ii, ...ii]],
    ],
    ['packets that meet on a steep slope', [ii.slice(0, steepest), ii.slice(steepest)], given],
    ['packets of a second', packets(250, (samples) => samples), given],
    [
      'packets after a time and a counter',
      packets(25, (samples, t, n) => [t, n % 16, ...samples]),
      { unit: 'uV' },
    ],
    [
      'packets with headings',
      [['time', ...numbered('ecg_', 10), 'battery'], ...packets(10, (samples, t) => [t, ...samples, 90])],
      { unit: 'uV' },
    ],
    [
      'packets headed s0, s1',
      [['t', ...numbered('s', 25)], ...packets(25, (samples, t) => [t, ...samples])],
      { unit: 'uV' },
    ],
    [
      'packets as quoted lists',
      ['timestamp,ecg_uv', ...packets(50, (samples, t) => `${new Date(t).toISOString()},"[${samples}]"`)],
    ],
    ['packets as bare lists', packets(50, (samples, t) => `${t},[${samples.join(', ')}],ok`), { unit: 'uV' }],
    [
      'packets with spaces',
      ['t;samples', ...packets(20, (samples, t) => `${t};${samples.join(' ')}`)],
      { unit: 'uV' },
    ],
    [
      'packets of two leads in turn',
      packets(50, (a, t, _, b) => `${t},II,${a}\n${t},V1,${b}`),
      { unit: 'uV' },
      [ii, v1],
    ],
    [
      'a log of frames',
      packets(50, (II, t, seq, V1) =>
        JSON.stringify({ fs: 250, unit: 'adu', gain: 1000, t, seq, leads: { II, V1 } }),
      ),
      {},
      [ii, v1],
    ],
  ])('%s', (_, lines, options, expected = [ii]) => {
    const path = write(lines);
    const { rateHz, signals } = readAll(path, options);
    expect([findRecordings([path]), rateHz]).toEqual([[path], RATE_HZ]);
    expect(inUv(signals).join(';')).toBe(expected.join(';'));
  });

  it.each([
    ['time', (t) => t],
    ['counter', (_, n) => n],
  ])('leave a gap for a packet that its %s shows to be lost', (_, side) => {
    const lines = packets(10, (samples, t, n) => `${side(t, n)},"[${samples}]"`).toSpliced(100, 1);
    expect(inUv(readAll(write(lines), given).signals)).toEqual([
      ii.map((uv, i) => (i >= 1000 && i < 1010 ? NaN : uv)),
    ]);
  });

  it('take no rate from a count of packets', () => {
    const path = write(packets(250, (samples, _, n) => `${n},"${samples}"`));
    expect(() => readAll(path, { unit: 'uV' })).toThrow(/rate is unknown/);
  });

  it('are not seen in a table of many leads without headings', () => {
    const twelve = Array.from({ length: 12 }, (_, k) =>
      ii.map((uv, i) => Math.round((uv * (12 - k) + v1[i] * k) / 12) + 0),
    );
    const path = write(ii.map((_, i) => twelve.map((lead) => lead[i])));
    expect(inUv(readAll(path, given).signals).join(';')).toBe(twelve.join(';'));
  });

  it.each([
    [
      'a beat in each row',
      Array.from({ length: 30 }, (_, n) => ii.slice(n * 67, n * 67 + 200).map((uv) => uv + 99 * (n % 3))),
      /unbroken signal/,
    ],
    ['packets that run backward', packets(25, (samples, t) => [t, ...samples].reverse()), /backward/],
    ['the newest packet first', packets(50, (samples) => `"[${samples}]"`).reverse(), /backward/],
    ...[';', '\t'].map((separator): any => [
      `decimal commas that became ${JSON.stringify(separator)}`,
      [
        `Einheit${separator}µV`,
        ...ii.map((uv) => String(Number((uv / 1.07).toFixed(3))).replace('.', separator)),
      ],
      /split at its decimal comma/,
    ]),
    ['a line of over 16 MB', ['1,'.repeat(9e6)], /over 16 MB/],
  ])('are refused with %s', (_, lines, message) => {
    expect(() => readAll(write(lines), given)).toThrow(message);
  });
});

describe('a recording in each row, as Withings exports them', () => {
  const others = [2, 3].map((seed) => patientUv(10, 300, seed)[0]);
  const withings = (rows) => [
    'date,type,frequency,duration,wearposition,signal,doctor_assessment',
    ...rows.map(
      ([type, rateHz, uv], day) => `"2026-03-0${day + 1} 08:00:00",${type},${rateHz},10,1,"[${uv}]",`,
    ),
  ];
  const path = write(
    withings([
      ['ECG', 300, others[0]],
      ['PCG', 8000, ii],
      ['ECG', 500, others[1]],
    ]),
  );

  it('gives each with its own rate, in microvolts', () => {
    const [first, sound, last] = findRecordings([path]);
    expect([first, last].map((part) => readAll(part))).toMatchObject([
      { name: 'r-1', rateHz: 300, warnings: [] },
      { name: 'r-3', rateHz: 500, warnings: [] },
    ]);
    expect(inUv(readAll(last).signals)).toEqual([others[1]]);
    expect(() => readAll(sound)).toThrow(/no signal looks like an ECG.*PCG/);
  });

  it.each(['', '#4'])('says how to choose one, given %j', (ending) => {
    expect(() => readAll(path + ending)).toThrow(/holds 3 recordings; put #1 to #3 after its name/);
  });

  it('keeps the bare rows of different patients apart', () => {
    expect(findRecordings([write(others)])).toHaveLength(2);
  });

  it.each([
    [
      'lists',
      withings([
        ['ECG', 300, ii.slice(0, 600)],
        ['ECG', 300, v1.slice(0, 600)],
      ]),
    ],
    ['packets', ['Unit: uV', ...packets(10, (samples, t) => [t, ...samples]).slice(0, 40)]],
  ])('survives damage to %s', (_, lines) => {
    const damaged = write(lines);
    expectToSurviveDamage(damaged, () => readChecked(damaged), 60);
  });
});
