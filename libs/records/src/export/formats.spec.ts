import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { ecgLikeMv, readAll, rounded, writeFiles } from '../testing/files';
import { readAnnotations } from '../wfdb/annotations';
import { Excerpt } from './excerpt';
import { exportFiles } from './formats';

const RATE_HZ = 250;
const START_MS = Date.UTC(2026, 2, 1, 12, 0, 0, 400);
const [ii, v1] = [0, 77].map((phase) => ecgLikeMv(20 * RATE_HZ, phase));

/** One second from `second`, on a clock that may run slow. */
function run(second, leads: Record<string, number[]> = { II: ii, V1: v1 }, msPerS = 1000) {
  const samplesMv = Object.values(leads).map((lead) =>
    Float32Array.from(lead.slice(second * RATE_HZ, (second + 1) * RATE_HZ)),
  );
  const t = START_MS + second * msPerS;
  return { t, endMs: t + msPerS, rateHz: RATE_HZ, leads: Object.keys(leads), samplesMv };
}

const seconds = [...Array(20).keys()];
/** Seconds 3 to 5 are a gap, and second 8 lacks V1. */
const runs = seconds
  .filter((second) => second < 3 || second > 5)
  .map((second) => run(second, second === 8 ? { II: ii } : undefined));
const blank = (lead, ...lacking) =>
  lead.map((mv, i) => (lacking.includes(Math.floor(i / RATE_HZ)) ? NaN : mv));
const expected = [blank(ii, 3, 4, 5), blank(v1, 3, 4, 5, 8)];

const beat = (afterMs) => ({ type: 'beat', t: START_MS + afterMs, class: 'V', label: 'pvc' });
const events = [
  beat(7200),
  { type: 'rhythm', t: START_MS - 60_000, rhythm: 'afib' },
  { type: 'alarm', t: START_MS + 4000, kind: 'no-signal', state: 'raised', reason: 'No frame' },
  { type: 'vitals', t: START_MS + 9000, heartRate: 72 },
];

function excerptOf(history) {
  return Excerpt.of({
    bed: 'icu-2/3',
    label: '',
    events,
    ...history,
    async *runs() {
      yield* history.runs ?? runs;
    },
  });
}

async function exported(format, history = {}) {
  const files = {};
  for (const file of exportFiles(await excerptOf(history), format)) {
    const parts = [];
    for await (const part of file.content()) parts.push(Buffer.from(part));
    files[file.name] = Buffer.concat(parts);
  }
  return writeFiles(files);
}

describe.each(['wfdb', 'edf', 'csv'])('an export as %s', (format) => {
  /** EDF+ starts on the whole second before the first sample, and ends with a whole second. */
  const padded = (lead) =>
    format === 'edf' ? [...Array(100).fill(NaN), ...lead, ...Array(150).fill(NaN)] : lead;

  it('reads back to the same samples, with the gaps as gaps', async () => {
    const back = readAll(await exported(format));
    expect(back).toMatchObject({ name: 'icu_2_3_20260301T120000Z', rateHz: RATE_HZ, warnings: [] });
    expect(back.leads.map((lead) => lead.replace('ECG ', ''))).toEqual(['II', 'V1']);
    expect(back.signals).toEqual(expected.map((lead) => padded(lead).map(Math.fround)));
  });

  it('keeps samples that are not whole microvolts, and a rate that is not whole', async () => {
    const fine = ii.map((mv) => (mv * 7000) / 7247);
    const back = readAll(
      await exported(format, {
        runs: seconds.map((second) => ({ ...run(second, { II: fine }), rateHz: 249.89 })),
      }),
    );
    const worstMv = Math.max(
      ...fine.map((mv, i) => Math.abs(back.signals[0][i + padded([0]).indexOf(0)] - Math.fround(mv))),
    );
    expect(worstMv).toBeLessThanOrEqual({ wfdb: 1e-9, edf: 2 / 65_534, csv: 0 }[format]);
    expect(back.rateHz).toBeCloseTo(249.89, 1);
  });

  it('makes no gaps of a clock that drifts, nor a signal of a label', async () => {
    const drifting = seconds.map((second) => run(second, { ch1: ii }, 1020));
    const back = readAll(await exported(format, { runs: drifting, label: '12345\r\n1 2 3,"4' }));
    expect([back.rateHz, rounded(back.signals)]).toEqual([RATE_HZ, [padded(ii)]]);
  });
});

describe('an export', () => {
  it('as WFDB has the start time, checksums and annotations', async () => {
    const record = (await exported('wfdb', { label: 'A\nB' })).replace('.dat', '');
    const [recordLine, signalLine, , , patient] = readFileSync(`${record}.hea`, 'utf8').split('\n');
    const sum = expected[0].reduce(
      (total, mv) => total + (Number.isNaN(mv) ? -32768 : Math.round(mv * 1000)),
      0,
    );
    expect(recordLine).toMatch(/ 2 250 5000 12:00:00.400 01\/03\/2026$/);
    expect(signalLine).toContain(`.dat 16 1000/mV 16 0 -200 ${Int16Array.of(sum)[0]} 0 II`);
    expect(patient).toBe('# Patient: A B');
    expect(readAnnotations(record, 'wb')).toMatchObject([
      { sample: 1, aux: '(AFIB' },
      { sample: 1000, aux: 'no-signal alarm raised' },
      { sample: 1800, symbol: 'V' },
    ]);
  });

  it('keeps a beat on its sample when the clock drifts', async () => {
    const excerpt = await excerptOf({
      runs: seconds.map((second) => run(second, undefined, 1020)),
      events: [beat(15.4 * 1020)],
    });
    expect(excerpt.events).toMatchObject([{ t: 15.4 }]);
  });

  it('as EDF+ has an ASCII header, a start on a whole second, and annotations for events and gaps', async () => {
    const text = readFileSync(await exported('edf', { label: 'Zoë 李 '.repeat(30) }), 'latin1');
    expect(text.slice(0, 1024)).toMatch(/^0 {7}X X X Zoe_\?_[ -~]{68}Startdate 01-MAR-2026 [ -~]+$/);
    for (const note of [
      '+0\x14\x14\0+0\x150.4\x14No signal\x14\0',
      '+3.4\x153\x14No signal\x14\0',
      '+7.6\x14V pvc\x14\0',
    ])
      expect(text).toContain(note);
  });

  it.each([
    ['=1+1', "'=1+1"],
    ['\t@SUM(A1)', "'@SUM(A1)"],
    ['-2', "'-2"],
    ['007', "'007"],
    ['MAR-1', "'MAR-1"],
    ['a;=1', `"a;'=1"`],
    ['Room 4, "left"\n=1', '"Room 4, ""left"" =1"'],
  ])('as CSV keeps the label %j as text', async (label, cell) => {
    const [headings, first] = readFileSync(await exported('csv', { label }), 'utf8').split('\r\n');
    expect(headings).toBe('\ufeffelapsed (s),time,II (mV),V1 (mV),event,bed,patient');
    expect(first).toBe(`0.000000,2026-03-01T12:00:00.400Z,-0.2,${v1[0]},rhythm afib,icu-2/3,${cell}`);
  });

  it('as FHIR has an Observation for each stretch of signal and each finding', async () => {
    const { entry } = JSON.parse(readFileSync(await exported('fhir', { label: '<b>"x"' }), 'utf8'));
    const observations = entry.map(({ resource }) => resource);
    const signals = [Array(ii.length).fill(NaN), Array(ii.length).fill(NaN)];
    for (const { effectiveDateTime, component = [] } of observations) {
      component.forEach(({ valueSampledData: { period, data } }, lead) => {
        const values = data.split(' ').map(Number);
        signals[lead].splice((Date.parse(effectiveDateTime) - START_MS) / period, values.length, ...values);
      });
    }
    expect(signals).toEqual(expected);
    expect(observations[0].component.map(({ code }) => code.coding[0].code)).toEqual(['131330', '131331']);
    expect(observations.slice(3)).toMatchObject([
      { valueCodeableConcept: { text: 'afib' }, subject: { display: '<b>"x"' } },
      { valueCodeableConcept: { text: 'no-signal' } },
      { valueQuantity: { value: 72, code: '/min' }, code: { coding: [{ code: '8867-4' }] } },
    ]);
  });

  it('is refused across a change of rate, with its time', async () => {
    await expect(excerptOf({ runs: [run(0), { ...run(1), rateHz: 500 }] })).rejects.toThrow(
      /250 to 500 Hz at .*12:00:01/,
    );
  });

  it('leaves out what arrives while it is written', async () => {
    const growing = runs.slice(0, 2);
    const excerpt = await excerptOf({ runs: growing });
    growing.push(runs[2]);
    let samples = 0;
    for await (const [lead] of excerpt.filledPieces()) samples += lead.length;
    expect(samples).toBe(2 * RATE_HZ);
  });
});
