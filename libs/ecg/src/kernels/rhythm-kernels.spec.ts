import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Doubles, Floats } from './arena';
import { floatsAt, kernels, results } from './kernels';
import { STRIP_LENGTH } from './layout';
import { RippleSlot } from './result-slots';
import { dot, eachStep, expectNear, mean, range, signalOf, steps, sum } from './testing/live-leads';

const floats = new Floats(192);
const [input, output] = [new Doubles(40), new Doubles(40)];

/** Intervals on a grid that makes ties, followed in memory by values that no kernel may take in. */
function forIntervals(check) {
  const intervals = fc.array(
    fc.integer({ min: 30, max: 90 }).map((sixtyFourths) => sixtyFourths / 64),
    { minLength: 5, maxLength: 32 },
  );
  fc.assert(
    fc.property(intervals, fc.constantFrom(NaN, -1e9, 1e9), (values, beyond) => {
      for (const array of [input, floats]) array.values.fill(beyond).set(values);
      check(values, values.length);
    }),
  );
}

const coarseOf = (lead, first, count) =>
  range(first, first + 4 * count, 4).map((at) => mean(range(at, at + 4).map(signalOf(lead))));

describe('the kernels of the rhythm stage, against TypeScript', () => {
  it('sum over arrays of any length', () => {
    forIntervals((values, count) => {
      kernels.measureMoments(floats.at, count);
      expectNear(
        [
          ...results.subarray(0, 2),
          kernels.dot(floats.at, floats.at, count),
          kernels.sparseAutocorrelation(floats.at, count, 3),
        ],
        [
          sum(values),
          dot(values, values),
          dot(values, values),
          sum(range(0, count - 3, 2).map((at) => values[at] * values[at + 3])),
        ],
      );
    });
  });

  it('sort', () => {
    forIntervals((values, count) => {
      kernels.sortInto(output.at, input.at, count);
      expect([...output.values.subarray(0, count)]).toEqual(values.toSorted((a, b) => a - b));
    });
  });

  it('compare every interval with every other', () => {
    forIntervals((values, count) => {
      const apart = ([a, b]) => (a < 0 || b < 0 ? Infinity : Math.abs(values[a] - values[b]));
      const before = ([a, b]) => apart([a - 1, b - 1]);
      const pairsOf = (a) => range(0, count).flatMap((b) => (a === b ? [] : [[a, b]]));
      const pairs = range(0, count)
        .flatMap(pairsOf)
        .filter(([a, b]) => a < b);
      const matching = (some) => some.filter((pair) => apart(pair) < 0.04);
      kernels.comparePairs(input.at, count, output.at, 0.04, 0.07, 0.15);
      expectNear(results.subarray(0, 5), [
        sum(pairs.map((pair) => Math.min(0.15, apart(pair)))),
        matching(pairs).length,
        pairs.filter((pair) => apart(pair) < 0.07).length,
        matching(pairs).filter((pair) => before(pair) < 0.04).length,
        Math.max(...range(0, count).map((a) => matching(pairsOf(a)).length)),
      ]);
      expectNear(
        output.values.subarray(0, count),
        range(0, count).map((a) => Math.min(...pairsOf(a).map((pair) => apart(pair) + before(pair)))),
      );
    });
  });

  it('read the coarse signal, its range, its steps and its bends', () => {
    eachStep(({ leads: [lead], endSample }) => {
      const [mv, first] = [signalOf(lead), endSample - 769];
      const coarse = coarseOf(lead, first, 192);
      kernels.readCoarse(lead.ringAt, first, floats.at, 192);
      expectNear(floats.values, coarse);

      const smooth = range(0, 11).map((at) => (coarse[at] + coarse[at + 1]) / 2);
      expectNear([kernels.smoothRange(lead.ringAt, first, 12)], [Math.max(...smooth) - Math.min(...smooth)]);

      const sizes = steps(range(first, first + 4 * 97, 4).map(mv));
      expectNear(
        [kernels.measureCoarseSteps(lead.ringAt, first, 96), ...results.subarray(0, 2)],
        [sizes.indexOf(Math.max(...sizes)), sum(sizes), dot(sizes, sizes)],
      );

      const bend = range(first, first + 101).findIndex(
        (at) => Math.abs(2 * mv(at) - mv(at - 1) - mv(at + 1)) > 0.1,
      );
      expect(kernels.samplesBeforeBend(lead.ringAt, first, 101, 0.1)).toBe(bend < 0 ? 101 : bend);
    });
  });

  it('correlate the slopes in chosen stretches of 8 s, wherever the ring wraps', () => {
    const stretches = [
      [1, 30],
      [61, 131],
      [140, 140],
      [250, 257],
      [300, 511],
    ];
    const isOpen = range(0, 600).map((at) => Number(stretches.some(([from, to]) => at >= from && at < to)));
    const bounds = Floats.of(stretches.flat());
    eachStep(({ leads: [lead], endSample }) => {
      if (endSample % 320 !== 0) return;
      const coarse = coarseOf(lead, endSample - 2051, 512);
      const slopes = isOpen.map((open, at) => (open ? coarse[at + 1] - coarse[at - 1] : 0));
      kernels.loadRipple(lead.ringAt, endSample - 2051);
      kernels.openRipple(bounds.at, stretches.length);
      expectNear([results[RippleSlot.Sizes]], [sum(slopes.map(Math.abs))]);
      for (const lag of [0, 2, 13, 40, 63]) {
        expectNear(
          [kernels.correlateRipple(lag), results[RippleSlot.Pairs]],
          [slopes, isOpen].map((values) => dot(values.slice(0, 512), values.slice(lag))),
        );
      }
    });
  });

  it('take the drift from a window, and measure its waves', () => {
    const [waves, slopes] = [new Floats(192), new Floats(192)];
    eachStep(({ leads: [lead], endSample }) => {
      const [mv, first] = [signalOf(lead), endSample - 768];
      const coarse = coarseOf(lead, first, 192);
      let drift = 0;
      const follow = (value) => (drift += 0.12 * (value - drift));
      const drifts = coarse.map(follow).reverse().map(follow).reverse();
      const wave = coarse.map((value, at) => value - drifts[at]);
      const slope = wave.map((_, at) => wave[at || 1] - wave[(at || 1) - 1]);
      floats.values.set(coarse);
      kernels.removeDrift(waves.at, floats.at);
      kernels.differentiate(slopes.at, waves.at);
      expectNear([...waves.values, ...slopes.values], [...wave, ...slope]);

      const sizes = slope.map(Math.abs);
      const activities = range(0, 192, 32).map((at) => sum(sizes.slice(at, at + 32)));
      const pairs = range(7, 192).map((at) => [wave[at], wave[at - 7]]);
      expectNear(
        [
          kernels.restingShare(slopes.at, 0.02),
          kernels.fineBend(lead.ringAt, first),
          kernels.evenness(slopes.at),
          kernels.leakage(waves.at, 7),
        ],
        [
          range(1, 192).filter((at) => sizes[at - 1] + sizes[at] < 0.02).length / 192,
          mean(range(first, endSample, 4).map((at) => Math.abs(mv(at - 2) - 2 * mv(at) + mv(at + 2)))),
          Math.min(...activities) / Math.max(...activities),
          sum(pairs.map((pair) => Math.abs(sum(pair)))) / sum(pairs.flat().map(Math.abs)),
        ],
      );

      const swings = range(0, 192).filter((at) => at === 0 || Math.abs(wave[at]) >= 0.05);
      const crossings = swings.filter(
        (at, index) => index > 0 && wave[at] > 0 !== wave[swings[index - 1]] > 0,
      );
      const lengths = steps([0, ...crossings, 192]);
      kernels.measureHalfWaves(waves.at, 0.05);
      expectNear(results.subarray(0, 3), [
        crossings.length,
        Math.max(...lengths),
        dot(lengths, lengths) / lengths.length / mean(lengths) ** 2 - 1,
      ]);
    });
  });

  it('compare the strips before the beats', () => {
    const beats = [];
    eachStep((step) => {
      beats.push(...step.beats.map(({ event }) => Math.round(event.t * 256)));
      if (step.beats.length === 0 || beats.length < 5) return;
      const [lead] = step.leads;
      const recent = beats.slice(-14);
      const { length: count } = recent;
      const [from, to] = [2 + (beats.length % 6), 17 + (beats.length % 6)];
      const strips = recent.map((beat, strip) => {
        kernels.readStrip(strip, lead.ringAt, beat);
        const levels = coarseOf(lead, beat - 104, STRIP_LENGTH);
        return range(from, to).map((at) => levels[at] - levels[at - 2]);
      });
      const scales = strips.map((strip) => 1 / Math.sqrt(dot(strip, strip)));
      const correlation = (a, b) => dot(strips[a], strips[b]) * scales[a] * scales[b];
      const meanStrip = range(0, to - from).map(
        (at) =>
          dot(
            scales,
            strips.map((strip) => strip[at]),
          ) / sum(scales),
      );
      const rests = strips.map((strip) => strip.map((slope, at) => slope - meanStrip[at]));
      const all = range(0, count);

      expectNear(
        [kernels.stripLikeness(count, from, to)],
        [mean(all.flatMap((a) => range(0, a).map((b) => correlation(a, b))))],
      );
      expectNear(floatsAt(kernels.MEAN_STRIP.value, to).subarray(from), meanStrip);
      kernels.measureStripRest(count, from, to);
      expectNear(
        [
          kernels.likenessToBestPartner(count, 4, from, to),
          kernels.countTypicalStrips(count, from, to, 0.1),
          ...results.subarray(0, 2),
        ],
        [
          mean(all.map((a) => Math.max(...range(a + 1, a + 5).map((b) => correlation(a, b % count))))),
          all.filter((strip) => dot(strips[strip], meanStrip) * scales[strip] > 0.1).length,
          sum(rests.flatMap((rest) => rest.slice(1).map(Math.abs))),
          sum(rests.flatMap((rest) => steps(rest))),
        ],
      );
    });
  });
});
