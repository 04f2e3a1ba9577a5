import { OnlineDwt, OnlineFilter, Resampler } from '@wardbeat/dsp';
import { from } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { assessQuality } from '../quality/assess-quality';
import { decompose, WAVELET } from '../signal/decompose';
import { filter, filterSections } from '../signal/filter';
import { resample } from '../signal/resample';
import { changed, patient } from '../testing/beat-runs';
import { LeadPart } from './layout';
import { bandOf, expectNear, mean, range, signalOf, steps, sum } from './testing/live-leads';

/** All that the first stages make of one lead, gathered from their rings. */
function seriesOf(block, mainsHz?) {
  const series = { raw: [], filtered: [], slow: [], fast: [], sharp: [], envelope: [], ticks: [] };
  from([block])
    .pipe(resample(), filter(mainsHz), decompose(), assessQuality())
    .subscribe(({ leads: [lead], endSample, last }) => {
      if (last) return;
      const cells = range(endSample - 64, endSample, 4);
      series.raw.push(...lead.rawMv);
      series.filtered.push(...range(endSample - 64, endSample).map(signalOf(lead)));
      series.slow.push(...cells.map(bandOf(lead, LeadPart.Slow)));
      series.fast.push(...cells.map(bandOf(lead, LeadPart.Fast)));
      series.sharp.push(...cells.map((sample) => bandOf(lead, LeadPart.SharpEnvelope)(sample - 16)));
      series.envelope.push(...cells.map((sample) => bandOf(lead, LeadPart.Envelope)(sample - 16)));
      series.ticks.push({ ...lead });
    });
  return series;
}

const { block } = patient({ scenario: 'pvcs', durationS: 20 });

describe('the kernels of the signal, against TypeScript', () => {
  it.each([100, 257.3, 360, 1000, 2000])('resample from %d Hz as `Resampler` does', (rateHz) => {
    const input = patient({ scenario: 'pvcs', durationS: 6, rateHz }).block;
    const { raw } = seriesOf(input);
    const resampler = new Resampler(rateHz / 256);
    resampler.push(input.samplesMv[0]);
    resampler.end();
    const wanted = new Float32Array(6 * 256);
    resampler.read(wanted, 0, wanted.length);
    expectNear(raw, wanted, 1e-5);
  });

  it('leave a railed input dead flat', () => {
    expect(new Set(seriesOf(changed(block, () => 317.3)).raw)).toEqual(new Set([Math.fround(317.3)]));
  });

  it('hold the last value over 20 ms of a dropout, and no longer', () => {
    const missingFor = (samples) =>
      seriesOf(changed(block, (mv, t) => (t >= 5 && t < 5 + (samples - 0.5) / 360 ? Infinity : mv))).raw.some(
        Number.isNaN,
      );
    expect([missingFor(7), missingFor(8)]).toEqual([false, true]);
  });

  it.each([undefined, 50, 60])(
    'filter as `OnlineFilter` does, and start again after a gap (mains %s)',
    (mainsHz) => {
      const holed = changed(block, (mv, t) => (t > 8.1 && t < 9.3 ? NaN : mv + (t > 9 ? 40 : 2)));
      const { raw, filtered, ticks } = seriesOf(holed, mainsHz);
      const plain = new OnlineFilter(filterSections(mainsHz));
      const wanted = Float32Array.from(raw);
      raw.forEach((mv, sample) => {
        if (Number.isNaN(mv)) return (wanted[sample] = 0.98 * wanted[sample - 1]);
        if (Number.isNaN(raw[sample - 1] ?? NaN)) plain.settle(mv);
        plain.run(wanted, sample, sample + 1);
      });
      expect(raw.some(Number.isNaN)).toBe(true);
      expectNear(filtered, wanted, 1e-5);
      expectNear(
        ticks.map(({ travelMv }) => travelMv),
        ticks.map((_, tick) => sum(steps(raw.slice(64 * tick, 64 * tick + 64)))),
      );
    },
  );

  it('filter each of three leads as if it were alone, through a gap in one', () => {
    const alone = [
      block,
      changed(block, (mv, t) => (t > 8.1 && t < 9.3 ? NaN : 3 - mv)),
      changed(block, (mv, t) => mv * Math.sin(t)),
    ];
    const together = { ...block, leads: ['a', 'b', 'c'], samplesMv: alone.map((each) => each.samplesMv[0]) };
    const filtered = alone.map(() => []);
    from([together])
      .pipe(resample(), filter())
      .subscribe(({ leads, endSample, last }) => {
        if (last) return;
        leads.forEach((lead, at) =>
          filtered[at].push(...range(endSample - 64, endSample).map(signalOf(lead))),
        );
      });
    expect(filtered).toEqual(alone.map((each) => seriesOf(each).filtered));
  });

  it('make the bands of `OnlineDwt`, and the envelopes from them', () => {
    const { filtered, slow, fast, sharp, envelope } = seriesOf(block);
    const [first, second] = new OnlineDwt(WAVELET, 2).push(Float32Array.from(filtered));
    const cells = range(0, second.count);
    expectNear(slow, second.approximation.subarray(0, second.count));
    expectNear(
      fast,
      cells.map((cell) => Math.abs(first.detail[2 * cell]) + Math.abs(first.detail[2 * cell + 1])),
    );

    const smooth = (at) => first.approximation[at] ?? 0;
    const bend = (at) => Math.abs(2 * smooth(at) - smooth(at - 3) - smooth(at + 3));
    const slope = (at) => Math.abs(smooth(at + 2) - smooth(at - 2));
    const spread = (size, cell) =>
      sum(
        [1, 2, 3, 3, 3, 2, 1].map(
          (weight, age) => weight * (size(2 * (cell - age) - 3) + size(2 * (cell - age) - 2)),
        ),
      ) / 45;
    expectNear(
      sharp,
      cells.map((cell) => spread(bend, cell)),
    );
    expectNear(
      envelope,
      cells.map((cell) => spread(bend, cell) + spread(slope, cell)),
    );
  });

  it("follow the envelope's floor over a second, and its peak over two", () => {
    const { envelope, ticks } = seriesOf(block);
    const cellsOf = (tick) => (tick < 0 ? [0] : envelope.slice(16 * tick, 16 * tick + 16));
    expectNear(
      ticks.flatMap(({ floor, recentPeak }) => [floor, recentPeak]),
      ticks.flatMap((_, tick) => [
        mean(range(tick - 3, tick + 1).map((each) => Math.min(...cellsOf(each)))),
        Math.max(...range(tick - 7, tick + 1).flatMap(cellsOf)),
      ]),
    );
  });
});
