import { describe, expect, it } from 'vitest';
import { beat, chunk } from './testing/chunks';
import { drawRuns, findGaps } from './trace-path';
import { Waveform } from './waveform';

const always = { fromMs: 0, toMs: Infinity };
const samplesOf = (waveform, filtered = false) =>
  waveform.runs('II', always, filtered).flatMap((run) => [...run.samplesMv]);

function strokesOf(waveform) {
  const strokes = [];
  const pen = { moveTo: (x) => strokes.push([x, x]), lineTo: (x) => (strokes.at(-1)[1] = x) };
  drawRuns(pen, waveform.runs('II', always, false), { x: (timeMs) => timeMs, y: (mv) => mv });
  return strokes;
}

describe('Waveform', () => {
  it('draws chunks that meet as one line, even with rounded times', () => {
    expect(strokesOf(Waveform.of([chunk(0, 1), chunk(1002, 1), chunk(2001, 1)], []))).toEqual([[0, 2997]]);
  });

  it('lifts the pen over lost chunks and missing samples, and reports both as gaps', () => {
    const waveform = Waveform.of([chunk(0, 1), chunk(2000, 1, (s) => (s >= 0.4 && s < 0.6 ? null : 0))], []);
    expect(strokesOf(waveform)).toEqual([
      [0, 996],
      [2000, 2396],
      [2600, 2996],
    ]);
    expect(findGaps(waveform.runs('II', always, false), { fromMs: 0, toMs: 3500 })).toEqual([
      { fromMs: 1000, toMs: 2000 },
      { fromMs: 2400, toMs: 2600 },
      { fromMs: 3000, toMs: 3500 },
    ]);
  });

  it('shows a loose electrode as missing signal, except unfiltered', () => {
    const waveform = Waveform.of([{ ...chunk(0, 1), leadOff: true }], []);
    expect(samplesOf(waveform, true).every(Number.isNaN)).toBe(true);
    expect(samplesOf(waveform, false)).toEqual(Array(250).fill(0));
  });

  it('keeps one copy when stored and live signal overlap', () => {
    const waveform = Waveform.of(
      [chunk(0, 1), chunk(1000, 1), chunk(1000, 1)],
      [beat(900), beat(100), beat(900)],
    );
    expect(samplesOf(waveform)).toHaveLength(500);
    expect(waveform.beatsWithin(always).map(({ t }) => t)).toEqual([100, 900]);
  });

  it('forgets old signal, but not in a snapshot', () => {
    const waveform = Waveform.of([chunk(0, 1), chunk(1000, 1), chunk(2000, 1)], [beat(500), beat(2500)]);
    const snapshot = waveform.snapshot();
    waveform.dropBefore(2100);
    expect(waveform.span).toEqual({ fromMs: 2000, toMs: 3000 });
    expect(waveform.beatsWithin(always)).toHaveLength(1);
    expect(snapshot.span).toEqual({ fromMs: 0, toMs: 3000 });
  });

  it.each([
    ['an offset', () => 300, 0, 0.001],
    ['50 Hz hum', (s) => Math.sin(2 * Math.PI * 50 * s), 0, 0.01],
    ['60 Hz hum', (s) => Math.sin(2 * Math.PI * 60 * s), 0, 0.01],
    ['nothing at 10 Hz', (s) => Math.sin(2 * Math.PI * 10 * s), 0.98, 1.02],
  ])('filters out %s', (_, mvAt, least, most) => {
    const settled = samplesOf(Waveform.of([chunk(0, 4, mvAt), chunk(4000, 1, mvAt)], []), true).slice(-250);
    const peakMv = Math.max(...settled.map(Math.abs));
    expect(peakMv).toBeGreaterThanOrEqual(least);
    expect(peakMv).toBeLessThan(most);
  });
});
