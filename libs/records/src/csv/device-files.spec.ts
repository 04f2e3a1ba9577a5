import { describe, expect, it } from 'vitest';
import { openRecording } from '../recording';
import { inUv, patientUv, readAll, writeFiles } from '../testing/files';

const [ii, v1] = patientUv(4, 500);
const write = (...lines) => writeFiles({ 'r.txt': `${lines.flat().join('\n')}\n` });

describe('an Apple Watch export', () => {
  const point = (uv) => `${uv}.010`;
  const comma = (uv) => `${uv},010`;
  const arabic = (uv) =>
    `\u061c${point(uv)
      .replace('.', '٫')
      .replace(/\d/g, (digit) => '٠١٢٣٤٥٦٧٨٩'[digit])}`;

  it.each([
    ['Sample Rate,512 hertz', 'Lead,Lead I', 'Unit,µV', point, 512],
    ['Messrate,"511,422 Hertz"', 'Ableitung,Ableitung I', 'Einheit,µV', (uv) => `"${comma(uv)}"`, 511.422],
    ['Fréquence,511,422\u00a0hertz', 'Dérivation,Dérivation\u00a0I', 'Unité,µV', comma, 511.422],
    ['Mätfrekvens,512 hertz', 'Avledning,Avledning I', 'Enhet,µV', (uv) => comma(uv).replace('-', '−'), 512],
    ['Частота,512 герц', 'Отведение,Отведение I', 'Единица,мкВ', comma, 512],
    ['采样率,512赫兹', '导联,导联Ⅰ', '单位,微伏', point, 512],
    ['サンプルレート,512ヘルツ', '誘導,第I誘導', '単位,µV', point, 512],
    ['معدل,٥١٢ هرتز', 'السلك,السلك الأول', 'الوحدة,µV', arabic, 512],
    ['Kiwango,hezi 512', 'Njia,Njia 1', 'Kipimo,µV', point, 512],
  ])('is read with "%s"', (rate, lead, unit, format, rateHz) => {
    const person = ['Nom,Henry II', 'Né,"1 Jan 1970"', 'Le,2026-03-01 08:00:00 +0100', 'S,', 'V,1.90'];
    const { signals, ...recording } = readAll(
      write(person, 'G,"Watch7,1"', rate, '', '', lead, unit, '', ii.map(format)),
    );
    expect(recording).toMatchObject({ rateHz, leads: ['I'], warnings: [] });
    expect(inUv(signals)).toEqual([ii]);
  });
});

describe('the lines above the samples', () => {
  it.each([
    [
      [`# ${'Recorded at home. '.repeat(400)}Filter 0.5-250 Hz, lead V1 500 Hz, values in µV, 10 mm/mV`],
      'V1',
    ],
    [['Tiefpass;200 Hz', 'Netz;50 Hz', 'Takt;0,5 kHz', 'Auflösung;1 mV', 'Größe;Mikrovolt', 'EKG'], 'EKG'],
    [['# Simple Text Format', '# Sampling Rate (Hz):= 500.00', '# Units:= uV', '# Labels:= ECG'], 'ECG'],
  ])('give the rate, unit and lead (%#)', (lines, lead) => {
    const { signals, ...recording } = readAll(write(lines, ii));
    expect(recording).toMatchObject({ rateHz: 500, leads: [lead], warnings: [] });
    expect(inUv(signals)).toEqual([ii]);
  });

  it.each(['Low-pass,250 Hz', '300 Hz bandwidth', 'Fc,150 Hz', 'A,200 Hz\nB,400 Hz'])(
    'give no rate in %j',
    (line) => {
      expect(() => readAll(write(line, 'ECG (uV)', ii))).toThrow(/rate is unknown/);
    },
  );

  it('name several columns, as BioSPPy does', () => {
    const path = write(
      '# Sampling Rate (Hz):= 500',
      '# Labels:= EDA\tECG',
      ii.map((uv, i) => `${v1[i]}\t${uv}`),
    );
    expect(inUv(readAll(path, { unit: 'uV' }).signals)).toEqual([ii]);
  });

  it('bring a warning when the times give another rate', () => {
    const { warnings } = readAll(
      write(
        'fs: 250',
        'time,ecg_uv',
        ii.map((uv, i) => `${i / 500},${uv}`),
      ),
    );
    expect(warnings).toEqual([expect.stringMatching(/states 250 Hz.*500 Hz/)]);
  });
});

describe('an OpenSignals file', () => {
  const device = (position, sensor) => ({
    sensor,
    position,
    comments: 'word '.repeat(1200),
    column: ['nSeq', 'I1', 'O1', 'O2', ...sensor.map((_, i) => `A${i + 1}`)],
    'sampling rate': 500,
  });
  const header = (devices) => [
    '# OpenSignals Text File Format',
    `# ${JSON.stringify(devices)}`,
    '# EndOfHeader',
  ];
  const rows = ii.map((uv, i) => `${i % 16}\t${(i >> 7) & 1}\t0\t0\t${v1[i]}\t${uv}\t`);
  const read = (...lines) => readAll(write(...lines), { unit: 'uV' });

  it('gives the input that has the ECG sensor, on whichever device', () => {
    const two = { b: device(1, ['EMGBITREV', 'ECGBIT']), a: device(0, ['EEG', 'RAW']) };
    const { signals, ...recording } = read(
      header(two),
      rows.map((row, i) => `${i % 16}\t0\t0\t0\t${i % 7}\t${v1[i]}\t${row}`),
    );
    expect(recording).toMatchObject({ rateHz: 500, leads: ['A2'], warnings: [] });
    expect(inUv(signals)).toEqual([ii]);
  });

  it('has a gap where its counter skips', () => {
    const { signals } = read(header({ a: device(0, ['EDA', 'RAW']) }), rows.toSpliced(1006, 5));
    expect(inUv(signals)).toEqual([ii.map((uv, i) => (i >= 1006 && i < 1011 ? NaN : uv))]);
  });

  it('is refused without one', () => {
    expect(() => read(header({ a: device(0, ['EDA', 'EMGBITREV']) }), rows)).toThrow(
      /no signal looks like an ECG/,
    );
  });
});

describe('a counter that wraps', () => {
  it.each([
    [4, 1],
    [16, 1],
    [256, 1],
    [256, 2],
  ])('at %i in steps of %i is neither a time nor a signal', (end, step) => {
    const path = write(ii.map((uv, i) => `${(i * step) % end},${uv}`));
    expect(() => readAll(path, { unit: 'uV' })).toThrow(/rate is unknown/);
    const { signals, warnings } = readAll(path, { unit: 'uV', rateHz: 500 });
    expect([inUv(signals), warnings]).toEqual([[ii], []]);
  });
});

describe('a "!"', () => {
  it.each([
    ['alone', (_, cell) => cell, 700],
    ['from the start', (_, cell) => cell, 0],
    ['after a time', (t, cell) => `${t},${cell}`, 700],
    ['in place of a row', (t, cell) => (cell === '!' ? cell : `${t},${cell}`), 700],
  ])('%s is a loose lead', (_, format, from) => {
    const isLoose = (i) => i >= from && i < from + 1100;
    const path = write(ii.map((uv, i) => format(i / 500, isLoose(i) ? '!' : uv)));
    const options = { rateHz: 500, unit: 'uV' };
    const loose = [...openRecording(path, options).blocks()].filter(({ leadOff }) => leadOff);
    expect(loose).toMatchObject([{ startS: from / 500, samplesMv: [{ length: 1100 }] }]);
    expect(inUv(readAll(path, options).signals)).toEqual([ii.map((uv, i) => (isLoose(i) ? NaN : uv))]);
  });
});
