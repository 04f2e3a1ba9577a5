import type { SampleBlock } from '@wardbeat/protocol';

const RATE_HZ = 125;
/** Before the last scene, which is on another lead. */
const GAP_S = 1.1;

/** In mV. */
type Signal = (t: number) => number;

const bump = (t: number, widthS: number): number => Math.max(0, 1 - (t / (2 * widthS)) ** 2) ** 3;
const bareBeat: Signal = (t) => bump(t, 0.012) + 0.2 * bump(t - 0.22, 0.05);
const pWave: Signal = (t) => 0.1 * bump(t + 0.15, 0.03);
const narrowBeat: Signal = (t) => pWave(t) + bareBeat(t);
const wideBeat: Signal = (t) => 0.5 * bump(t - 0.18, 0.05) - 1.5 * bump(t, 0.035);
const every =
  (cycleS: number, beat: Signal): Signal =>
  (t) =>
    beat((t % cycleS) - 0.4 * cycleS);
const uneven = (t: number): number => t + 0.15 * Math.sin(2.3 * t) + 0.07 * Math.sin(5.9 * t);
const sinus = every(0.71, narrowBeat);
const bigeminy = every(1.63, (t) => narrowBeat(t) + wideBeat(t - 0.5));

const SCENES: [durationS: number, signal: Signal][] = [
  [28, sinus],
  [10, every(1.72, (t) => narrowBeat(t) + pWave(t - 0.86))],
  [8, (t) => sinus(t) + 0.5 * Math.sin(40 * t + 9 * Math.sin(5.3 * t))],
  [4, sinus],
  [20, bigeminy],
  [10, every(0.37, wideBeat)],
  [16, every(0.81, bareBeat)],
  [12, (t) => every(0.39, bareBeat)(uneven(t))],
  [32, (t) => every(0.61, bareBeat)(uneven(t))],
  [8, every(0.83, (t) => wideBeat(t) + 3 * bump(t + 0.07, 0.003))],
  [6, every(0.9, wideBeat)],
  [8, every(1.72, narrowBeat)],
  [7, (t) => 0.5 * Math.sin(33 * uneven(t))],
  [6, () => 0],
  [16, sinus],
  [4, every(0.81, narrowBeat)],
];

/**
 * A few minutes in which a little of everything happens. V8 compiles the analysis for the values it has met,
 * and compiles all of it again whenever a first fraction, lead-off or end of a stream turns up. Having met
 * them while the code is still cold, it compiles once.
 */
export function* rehearsal(): Generator<SampleBlock> {
  let startS = 0;
  for (const [index, [durationS, signal]] of SCENES.entries()) {
    const isLast = index === SCENES.length - 1;
    if (isLast) startS += GAP_S;
    const second = Float32Array.from({ length: durationS * RATE_HZ }, (_, sample) =>
      signal(sample / RATE_HZ),
    );
    // The first lead joins in late.
    const first = second.map((mv, sample) => (index === 0 && sample < 4 * RATE_HZ ? 0 : -0.6 * mv));
    const samplesMv = isLast ? [second] : [first, second];
    yield { startS, rateHz: RATE_HZ, leads: isLast ? ['V1'] : ['I', 'II'], samplesMv };
    startS += durationS;
  }
}
