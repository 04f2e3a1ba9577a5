import { describe, expect, it } from 'vitest';
import { permanent } from './arena';
import { floatsAt, kernels, results } from './kernels';
import { LeadPart, ShapePart, TEMPLATE_LENGTH } from './layout';
import {
  bandOf,
  dot,
  eachBeat,
  eachStep,
  expectNear,
  mean,
  range,
  signalOf,
  steps,
  sum,
} from './testing/live-leads';

const SCALES = [0.7, 0.4] as const;

const jointOf =
  ([first, second]) =>
  (sample) =>
    SCALES[0] * bandOf(first, LeadPart.Envelope)(sample) +
    SCALES[1] * bandOf(second, LeadPart.Envelope)(sample);

const heightOf = (lead, sample) =>
  Math.max(...[sample - 4, sample, sample + 4].map(bandOf(lead, LeadPart.Envelope)));

const SIDE = range(28, 80, 4);

describe('the kernels of the detector, against TypeScript', () => {
  it('find the peaks of the joint envelope', () => {
    let count = 0;
    eachStep(({ leads, endSample }) => {
      const [joint, first] = [jointOf(leads), endSample - 104];
      const isPeak = (at) =>
        joint(at) > 0.05 &&
        range(4, 20, 4).every((far) => joint(at - far) < joint(at) && joint(at + far) <= joint(at));
      const cells = range(0, 18).filter((cell) => isPeak(first + 4 * cell));
      count += cells.length;
      expect(kernels.findPeaks(leads[0].at, leads[1].at, ...SCALES, first, 0.05)).toBe(
        sum(cells.map((cell) => 2 ** cell)),
      );
    });
    expect(count).toBeGreaterThan(100);
  });

  it('survey a peak, and find the centre of its complex', () => {
    eachBeat((beat, leads) => {
      const [joint, sample] = [jointOf(leads), beat & ~3];
      const [before, after] = [-1, 1].map((sign) => SIDE.map((far) => joint(sample + sign * far)));
      const height = dot(
        [...SCALES],
        leads.map((lead) => heightOf(lead, sample)),
      );
      kernels.surveyPeak(leads[0].at, leads[1].at, ...SCALES, sample);
      expectNear(results.subarray(0, 6), [
        height,
        ...[before, after].flatMap((side) => [Math.max(...side), Math.min(...side)]),
        SIDE[after.indexOf(Math.max(...after))],
      ]);

      const excess = (offset) => Math.min(joint(sample + offset), height) - 0.4 * height;
      const whileAbove = (offsets) =>
        offsets.filter((_, index) => offsets.slice(0, index + 1).every((each) => excess(each) > 0));
      const body = [...whileAbove(range(0, -36, -4)), ...whileAbove(range(4, 36, 4))];
      expect(kernels.offsetToCentre(height)).toBe(
        Math.round(dot(body, body.map(excess)) / sum(body.map(excess))) | 0,
      );
    });
  });

  it('measure a peak on one lead', () => {
    eachBeat((sample, [, lead]) => {
      const [envelope, sharp] = [LeadPart.Envelope, LeadPart.SharpEnvelope].map((part) => bandOf(lead, part));
      const slow = range(sample - 28, sample + 32, 4).map(bandOf(lead, LeadPart.Slow));
      const fast = range(sample - 24, sample + 32, 4).map(bandOf(lead, LeadPart.Fast));
      kernels.measurePeak(lead.at, sample);
      expectNear(results.subarray(0, 8), [
        heightOf(lead, sample),
        sharp(sample) / envelope(sample),
        mean(SIDE.flatMap((far) => [sample - far, sample + far]).map(envelope)),
        Math.max(...slow) - Math.min(...slow),
        Math.abs(slow.at(-1) - slow[0]),
        sum(steps(slow)),
        Math.max(...fast),
        sum(fast),
      ]);
    });
  });

  it('learn templates, and slide a complex to where it fits them', () => {
    const parts = [permanent(ShapePart.End), permanent(ShapePart.End)];
    const templates = parts.map(() => new Array(TEMPLATE_LENGTH).fill(0));
    const slopesAt = (lead, centre) =>
      range(centre - 24, centre + 32, 2).map((at) =>
        dot([at + 2, at + 1, at - 1, at - 2].map(signalOf(lead)), [1, 1, -1, -1]),
      );
    const shifts = new Set();
    let count = 0;
    eachBeat((beat, leads) => {
      const centre = beat + (count % 15) - 7;
      const fitAt = (shift) => {
        const slopes = leads.map((lead) => slopesAt(lead, centre + shift));
        const gains = slopes.map((each, lead) =>
          Math.sqrt(dot(each, each) / dot(templates[lead], templates[lead])),
        );
        const matches = slopes.map(
          (each, lead) => (dot(each, templates[lead]) / dot(each, each)) * gains[lead],
        );
        return { shift, matches, gains, match: dot(matches, [0.6, 0.4]) };
      };
      const climb = (fit, direction) => {
        const next = Math.abs(fit.shift + direction) <= 12 && fitAt(fit.shift + direction);
        return next && next.match > fit.match ? climb(next, direction) : fit;
      };
      if (count > 0) {
        const tried = (fitAt(0).match < 0.6 ? [0, -8, -4, 4, 8] : [0]).map(fitAt);
        const start = tried.reduce((best, each) => (each.match > best.match ? each : best));
        const climbed = start.match > 0.25 ? [climb(start, 1), climb(start, -1)] : [];
        const { shift, match, matches, gains } = climbed.find((fit) => fit !== start) ?? start;
        shifts.add(shift);
        kernels.loadComplex(leads[0].at, leads[1].at, centre);
        const found = kernels.fitComplex(parts[0], parts[1], 0.6, 1);
        expectNear([found, ...results.subarray(0, 5)], [match, shift, ...matches, ...gains]);
      }
      const rate = 1 / Math.min(16, ++count);
      leads.forEach((lead, index) => {
        kernels.learnTemplate(parts[index], lead.at, beat, 16);
        slopesAt(lead, beat).forEach(
          (slope, at) => (templates[index][at] += rate * (slope - templates[index][at])),
        );
        expectNear(floatsAt(parts[index], TEMPLATE_LENGTH), templates[index]);
      });
    });
    expect(shifts.size).toBeGreaterThan(10);
  });
});
