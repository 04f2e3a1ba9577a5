import { describe, it } from 'vitest';
import { Floats, permanent } from './arena';
import { kernels, results } from './kernels';
import { P_WAVE_BYTES, PWave, QRS_END, QRS_START, WAVE_LENGTH } from './layout';
import { dot, eachBeat, expectNear, mean, range, signalOf, sum } from './testing/live-leads';

const waves = [new Floats(WAVE_LENGTH), new Floats(WAVE_LENGTH)];

/** Each beat's waveform on both leads, which the kernel also leaves in `waves`. */
function eachWaveform(look) {
  eachBeat((centre, leads) => {
    leads.forEach((lead, index) => kernels.readWaveform(lead.at, centre, waves[index].at));
    look(
      waves.map(({ values }) => [...values]),
      centre,
      leads,
    );
  });
}

const centred = (values) => values.map((value) => value - mean(values));
const minus = (a, b) => a.map((value, index) => value - b[index]);

describe('the kernels of the classifier, against TypeScript', () => {
  it('read a waveform at half the rate, and its sharpest corner', () => {
    eachWaveform(([wave], centre, [lead]) => {
      const mv = signalOf(lead);
      expectNear(
        wave,
        range(centre - 80, centre + 88, 2).map((at) => (mv(at) + mv(at + 1)) / 2),
      );
      const corners = range(centre - 32, centre).map((at) => Math.abs(2 * mv(at) - mv(at - 1) - mv(at + 1)));
      expectNear([kernels.spikeOf(lead.at, centre)], [Math.max(...corners)]);
    });
  });

  it('measure an outline', () => {
    eachWaveform(([wave]) => {
      const slope = (at) => Math.abs(wave[at + 1] - wave[at - 1]) / 2;
      const slopes = range(QRS_START, QRS_END).map(slope);
      const steepest = QRS_START + slopes.indexOf(Math.max(...slopes));
      const edge = (points) =>
        points.reduce((last, at) =>
          Math.abs(at - last) <= 3 && slope(at) >= 0.14 * slope(steepest) ? at : last,
        );
      const [onset, offset] = [edge(range(steepest, 22, -1)), edge(range(steepest, 62))];
      const levels = wave.map((mv) => mv - (wave[onset - 1] + wave[onset - 2]) / 2);
      const qrs = levels.slice(QRS_START, QRS_END);
      const amplitude = Math.max(...qrs) - Math.min(...qrs);
      const bulk = sum(qrs.map(Math.abs));
      kernels.measureOutline(waves[0].at);
      expectNear(results.subarray(0, 7), [
        amplitude,
        offset - onset,
        steepest - onset,
        amplitude / slope(steepest),
        Math.sqrt(dot(qrs, qrs) / dot(slopes, slopes)),
        bulk / amplitude,
        (-(sum(qrs) / bulk) * mean(levels.slice(60))) / amplitude,
      ]);
    });
  });

  it.each([
    [QRS_START, QRS_END],
    [QRS_END, WAVE_LENGTH],
  ])('compare two waveforms from %d to %d', (from, to) => {
    eachWaveform((both) => {
      const [a, b] = both.map((wave) => centred(wave.slice(from, to)));
      const difference = dot(minus(a, b), minus(a, b));
      expectNear(
        [kernels.compareWaves(waves[0].at, waves[1].at, from, to), ...results.subarray(0, 2)],
        [
          Math.sqrt(difference / a.length),
          dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)),
          difference / (dot(a, a) + dot(b, b)),
        ],
      );
    });
  });

  it('read, pool and learn P waves', () => {
    const { Current, Previous, Early, Usual, Late, Resting, Count } = PWave;
    const blocks = waves.map(() => permanent(Count * P_WAVE_BYTES));
    const kept = waves.map(() => range(0, Count).map(() => new Array(13).fill(0)));
    const pairs = [
      ...range(0, Count).map((which) => [which, which]),
      ...[Previous, Early, Usual, Late].map((which) => [Current, which]),
      ...[Early, Late, Resting].map((which) => [which, Usual]),
    ];
    const ramp = range(-6, 7);
    let count = 0;
    eachWaveform((both) => {
      both.forEach((wave, lead) => {
        const stretch = centred(range(6, 32, 2).map((at) => (wave[at] + wave[at + 1]) / 2));
        kept[lead][Current] = minus(
          stretch,
          ramp.map((at) => (at * dot(stretch, ramp)) / dot(ramp, ramp)),
        );
        const [current, usual] = [kept[lead][Current], kept[lead][Usual]];
        expectNear(
          [kernels.readPWave(blocks[lead], waves[lead].at), kernels.usualPWaveEnergy(blocks[lead])],
          [dot(minus(current, usual), minus(current, usual)), dot(usual, usual)],
          1e-6,
        );
      });
      kernels.poolPWaves(blocks[0], blocks[1], 30, 70);
      expectNear(
        results.subarray(0, pairs.length),
        pairs.map(([a, b]) =>
          dot(
            kept.map((each) => dot(each[a], each[b])),
            [30, 70],
          ),
        ),
      );
      const which = 1 + (count++ % (Count - 1));
      kept.forEach((each, lead) => {
        kernels.learnPWave(blocks[lead], which, 0.25);
        each[which] = each[which].map((mv, at) => mv + 0.25 * (each[Current][at] - mv));
      });
    });
  });
});
