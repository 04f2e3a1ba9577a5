import { basename, dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findRecordings } from './find-recordings';
import { openRecording } from './recording';
import { expectToSurviveDamage } from './testing/damage';
import { ecgLikeMv, edfFile, int16, readAll, writeFiles } from './testing/files';
import { encodeAnnotations, readAnnotations } from './wfdb/annotations';

const signalLines = (names) => names.map((name) => `r.dat 16 1 16 0 0 0 0 ${name}`).join('\n');
const recordOf = (...names) =>
  writeFiles({ 'r.hea': `r ${names.length} 250\n${signalLines(names)}`, 'r.dat': int16(names.keys()) });

describe('openRecording', () => {
  it.each([
    ['V1', 2],
    ['2', 2],
    [0, 0],
    ['ii', 1],
  ])('finds the lead %j', (lead, index) => {
    expect(readAll(recordOf('RESP', 'ECG lead II', 'V1'), { lead }).signals).toEqual([[index]]);
  });

  it('lists the signals when the lead is not among them', () => {
    expect(() => openRecording(recordOf('I', 'II'), { lead: '2' })).toThrow(
      /no lead "2".*0 I \(mV\), 1 II \(mV\)/,
    );
  });

  it.each(
    'Fp1,Fpz-Cz,C3-A2,C4:M1,O2A1,T5-REF,Fc5.,CZ,LOC,E1-M2,HEOG,EOG(L),Chin1-Chin2,EMGBITREV,LAT,Leg/L,Submental'.split(
      ',',
    ),
  )('does not take %s for an ECG', (name) => {
    expect(() => openRecording(recordOf(name))).toThrow(/no signal looks like an ECG/);
    expect(openRecording(recordOf(name, 'EEG EKG1-REF')).leads).toEqual(['EEG EKG1-REF']);
  });

  it('takes a signal of any other name for an ECG, but not beside an EEG', () => {
    expect(openRecording(recordOf('A1', 'Chest', 'EMG')).leads).toEqual(['A1', 'Chest']);
    expect(() => openRecording(recordOf('A1', 'Chest', 'Cz'))).toThrow(/no signal looks like an ECG/);
  });

  it.each(['some/folder/r', 'C:\\data\\r', 'data/100'])('reads a header that was written as %s', (name) => {
    const path = writeFiles({
      'r.hea': `${name} 1 250\n${name}.dat 16 1`,
      [`${name.split(/\W/).at(-1)}.dat`]: int16([7]),
    });
    expect(readAll(path).signals).toEqual([[7]]);
  });

  it.each([
    ['r.bin', `${'\0'.repeat(16)}SCPECG`, /SCP-ECG/],
    ['r.scp', '\0\0\0\0', /SCP-ECG/],
    ['r', `${'\0'.repeat(128)}DICM`, /DICOM/],
    ['r.atc', 'ALIVE\0\0\0\x04', /AliveCor/],
    ['r.ann', 'ANN  1.0', /ISHNE annotation/],
    ['r.xml', '<?xml version="1.0"?>\n<!DOCTYPE RestingECG SYSTEM "a.dtd">', /GE MUSE/],
    ['r.xml', '<ECG><CHANNEL/></ECG>', /starts with <ECG>, and only HL7 aECG/],
  ])('refuses %s by the name of its format', (name, content, message) => {
    expect(() => openRecording(writeFiles({ [name]: content }))).toThrow(message);
  });

  it('asks for one lead among hundreds', () => {
    const path = recordOf(...Array(300).fill('ECG'));
    expect(() => openRecording(path)).toThrow(/300 signals could be the ECG/);
    expect(readAll(path, { lead: 299 }).signals).toEqual([[299]]);
  });

  it('tells leads of one name apart', () => {
    expect(openRecording(recordOf('ECG', 'ECG')).leads).toEqual(['ECG', 'ECG #2']);
  });

  it('times the blocks by a rate that is given', () => {
    const path = writeFiles({ 'r.hea': 'r 1 250 50000\nr.dat 16', 'r.dat': Buffer.alloc(100_000) });
    const recording = openRecording(path, { rateHz: 500 });
    const [first, second] = recording.blocks();
    expect([recording.durationS, second.rateHz]).toEqual([100, 500]);
    expect(second.startS).toBeCloseTo(first.samplesMv[0].length / 500, 9);
  });

  it('finds a WFDB record by its name, its header or its signal file', () => {
    const record = recordOf('I').replace('.hea', '');
    expect(['', '.hea', '.dat'].map((ending) => openRecording(record + ending).name)).toEqual([
      'r',
      'r',
      'r',
    ]);
    expect(() => openRecording(`${record}x`)).toThrow(/no such file or WFDB record/);
  });
});

describe('findRecordings', () => {
  const namesIn = (files) => findRecordings([dirname(writeFiles(files))]).map((path) => basename(path));

  it('lists every kind of recording, but not the segments of one', () => {
    const files = {
      'whole.hea': 'whole/1 1\npart 5',
      'part.hea': '',
      'broken.hea': '',
      'a.EDF': '',
      'b.csv': '',
      'c.txt': '',
      '._a.edf': '',
    };
    expect(namesIn(files)).toEqual(['a.EDF', 'b.csv', 'broken', 'whole']);
  });

  it('leaves out the label tables of a database', () => {
    expect(namesIn({ RECORDS: 'a', 'a.hea': '', 'REFERENCE.csv': '' })).toEqual(['a']);
  });

  it('refuses a folder without recordings', () => {
    expect(() => namesIn({ 'notes.txt': '' })).toThrow(/holds no WFDB, EDF or CSV/);
  });
});

describe('a damaged file is read or refused, and never crashes, hangs or swells', () => {
  const mv = ecgLikeMv(200);
  const counts = mv.map((value) => value * 200);
  const files = {
    'r.hea':
      'r 3 360 60\nr.dat 212x2:1+4 200(3)/mV 11 0 0 0 0 II\nr.dat 212 200 11 0 0 0 0 V\ns.dat 8 9 8 0 1 0 0 I\n',
    'r.dat': int16(counts),
    's.dat': int16(counts),
    'whole.hea': 'whole/3 3 360 130\nr 60\n~ 10\nr 60\n',
    'r.atr': encodeAnnotations(
      [
        { t: 1, symbol: '+', aux: '(N' },
        { t: 900, symbol: 'N' },
      ],
      360,
    ),
    'r.edf': edfFile(
      [
        { label: 'ECG', records: [counts, counts] },
        { label: 'EDF Annotations', records: ['+0\x14\x14', '+3\x14\x14'] },
      ],
      { kind: 'EDF+D' },
    ),
    'r.csv': `Title\ntime;"ECG (mV)"\n${mv.map((value, i) => `00:00:0${(i / 250).toFixed(3)};${value}`).join('\n')}`,
    'numbers.csv': mv.map((value, i) => `${i * 4},${value}`).join('\n'),
  };
  const folder = dirname(writeFiles(files));

  it.each(Object.keys(files).filter((name) => !/\.(dat|atr)$/.test(name)))('%s', (name) => {
    expectToSurviveDamage(join(folder, name));
  });

  it('r.atr', () => {
    expectToSurviveDamage(join(folder, 'r.atr'), () => {
      expect(readAnnotations(join(folder, 'r'), 'atr').every(({ t }) => Number.isFinite(t))).toBe(true);
    });
  });
});
