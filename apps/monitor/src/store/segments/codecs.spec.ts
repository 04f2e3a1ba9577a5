import { synthesize } from '@wardbeat/simulators';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { packEvents, unpackEvents } from './event-codec';
import { cropRun, waveformEvent } from './segment';
import { packWaveform, unpackWaveform } from './waveform-codec';

function runOf(samples, fields = {}) {
  const samplesMv = [Float32Array.from(samples)];
  return { t: 1000, endMs: 2000, rateHz: 360, leads: ['II'], samplesMv, leadOff: false, ...fields };
}

const ecg = synthesize({ seed: 1, durationS: 1 }).block.samplesMv[0];

describe('the waveform codec', () => {
  it('gives back any samples bit for bit', () => {
    const anyFloats = fc.array(fc.float(), { minLength: 1, size: 'medium' });
    const counts = fc.array(fc.option(fc.integer({ min: -40_000, max: 40_000 })), {
      minLength: 1,
      size: 'medium',
    });
    const scaled = fc.tuple(counts, fc.double({ min: 0.01, max: 1e5, noNaN: true }));
    const adcSamples = scaled.map(([values, gain]) =>
      values.map((count) => (count === null ? NaN : count / gain)),
    );
    fc.assert(
      fc.property(fc.array(fc.oneof(anyFloats, adcSamples), { maxLength: 3 }), (signals) => {
        const runs = signals.map((samples) => runOf(samples));
        expect(unpackWaveform(packWaveform(runs))).toEqual(runs);
      }),
      { numRuns: 500 },
    );
  });

  it('keeps several leads, their names and a loose electrode', () => {
    const run = runOf([], {
      leads: ['II', '💓'.repeat(64)],
      samplesMv: [ecg, ecg.map((mv) => -mv)],
      leadOff: true,
    });
    expect(unpackWaveform(packWaveform([run]))).toEqual([run]);
  });

  it.each([
    [200, 0.8],
    [1000, 1.1],
    [341.3, 1.2],
  ])('packs an ECG of %s counts a mV into under %s bytes a sample', (gain, bytes) => {
    const packed = packWaveform([runOf(ecg.map((mv) => (Math.round(mv * gain) || 0) / gain))]);
    expect(packed.length / ecg.length).toBeLessThan(bytes);
  });

  it('shows each sample as a number that reads back as the same float', () => {
    fc.assert(
      fc.property(fc.float({ min: -1e6, max: 1e6, noNaN: true }), (mv) => {
        const [shown] = waveformEvent({ ward: 'icu', bed: '1' }, runOf([mv])).leads.II;
        expect(Math.fround(shown) === mv).toBe(true);
      }),
    );
  });

  it('splits a run at any time without losing or doubling a sample', () => {
    fc.assert(
      fc.property(fc.integer({ min: 900, max: 2100 }), (ms) => {
        const parts = [cropRun(runOf(ecg), 0, ms), cropRun(runOf(ecg), ms, 9000)];
        expect(parts.flatMap((part) => [...(part?.samplesMv[0] ?? [])])).toEqual([...ecg]);
      }),
    );
  });
});

describe('the event codec', () => {
  it('tells a null field from one that was left out', () => {
    const events: any[] = [
      { type: 'beat', t: 1, class: 'V', label: 'pvc', rr: null, confidence: 0.9, qrsMs: 140 },
      { type: 'beat', t: 2, class: 'N', label: 'normal', rr: 0.8, confidence: 1, method: 'zhao-2005' },
      { type: 'rhythm', t: 3, rhythm: 'afib' },
    ];
    expect(unpackEvents(packEvents(events))).toStrictEqual(events);
  });
});
