import { describe, expect, it } from 'vitest';
import { pWaveWithin, samplesIn, traceQrs, tWaveWithin } from '../delineation/trace';
import { TRACE_BEAT_AT as BEAT, TRACE_LENGTH } from './layout';
import { eachBeat, mean, range, signalOf, sum } from './testing/live-leads';

/** The first of the places with the highest score. */
const best = (places, score) => places.reduce((top, each) => (score(each) > score(top) ? each : top));

function qrsBounds(trace) {
  const slope = (at) => Math.abs(trace[at + 2] - trace[at - 2]) / 4;
  const steepest = best(range(BEAT - samplesIn(70), BEAT + samplesIn(70) + 1), slope);
  const noise = mean(
    range(BEAT - samplesIn(250), BEAT - samplesIn(125)).map((at) =>
      Math.abs(trace[at + 1] - 2 * trace[at] + trace[at - 1]),
    ),
  );
  const edge = (places, floorMv, share, largestGain, toll) => {
    const flat = floorMv + share * slope(steepest) + noise / 4;
    const gains = places.map((at, index) =>
      index === 0 ? 0 : Math.min(largestGain, slope(at) / flat - 1) - toll * index,
    );
    return places[best(range(0, places.length), (last) => sum(gains.slice(0, last + 1)))];
  };
  return {
    onset: edge(range(steepest, BEAT - samplesIn(130), -1), 0.003, 0.03, 1, 0.02) - samplesIn(12),
    end: edge(range(steepest, BEAT + samplesIn(170)), 0.004, 0.05, 0.5, 0) + samplesIn(8),
  };
}

const P_WAVE = { smallestMv: 0.015, ms: [20, 30, 50, 250, 70, 60, 55, 50] };
const T_WAVE = { smallestMv: 0.005, ms: [100, 16, 62, 130, 140, 125, 105, 80] };

function slowWave(trace, from, to, expected, { smallestMv, ms }) {
  const [lead, tail, halfWidth, spread, reachBefore, reachAfter, onsetWindow, endWindow] = ms.map(samplesIn);
  const smoothed = (at) => mean(trace.slice(at - 3, at + 4));
  const height = (at) =>
    (smoothed(at) - (smoothed(Math.max(from, at - halfWidth)) + smoothed(Math.min(to, at + halfWidth))) / 2) /
    (1 + ((at - expected) / spread) ** 2);
  const places = range(from + lead, to - tail + 1, 2);
  if (!places.some((at) => Math.abs(height(at)) > smallestMv)) return null;
  const [bump, dip] = [best(places, height), best(places, (at) => -height(at))];
  const sign = height(bump) * (bump < dip ? 1.5 : 1) > -height(dip) ? 1 : -1;
  const peak = sign > 0 ? bump : dip;
  const area = (at, first, last) => sign * sum(trace.slice(first, last + 1).map((mv) => mv - smoothed(at)));
  return {
    onset: best(range(peak - 1, Math.max(from, peak - reachBefore) - 1, -1), (at) =>
      area(at, at, Math.min(peak, at + onsetWindow)),
    ),
    end: best(range(peak + 1, Math.min(to, peak + reachAfter) + 1), (at) =>
      area(at, Math.max(peak, at - endWindow), at),
    ),
  };
}

describe('the kernels of the delineator, against TypeScript', () => {
  it.each([
    ['the whole trace is known', TRACE_LENGTH],
    ['the signal ends within the T wave', 70],
  ])('find the same bounds when %s', (_, samplesAfter) => {
    const found = [];
    eachBeat((sample, leads) => {
      for (const lead of leads) {
        const trace = range(sample - BEAT, sample - BEAT + TRACE_LENGTH).map((at) =>
          signalOf(lead)(Math.min(at, sample + samplesAfter - 1)),
        );
        const qrs = traceQrs(lead, sample, sample + samplesAfter);
        expect(qrs).toEqual(qrsBounds(trace));
        const forP = [qrs.onset - 10 - (found.length % 70), qrs.onset, qrs.onset - 28] as const;
        const forT = [
          qrs.end,
          Math.min(TRACE_LENGTH - 4, BEAT + samplesAfter - 4, qrs.end + 25 + 2 * found.length),
          qrs.onset + 80,
        ] as const;
        const waves = [pWaveWithin(...forP), tWaveWithin(...forT)];
        expect(waves).toEqual([slowWave(trace, ...forP, P_WAVE), slowWave(trace, ...forT, T_WAVE)]);
        found.push(...waves);
      }
    });
    expect(found).toContain(null);
    expect(found.filter(Boolean).length).toBeGreaterThan(100);
  });
});
