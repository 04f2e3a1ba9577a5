import type { SampleBlock } from '@wardbeat/protocol';

const RATE_HZ = 250;
const BLOCK_S = 4;
/** Before the last scene, which is on another lead. */
const GAP_S = 1.1;

const bump = (t: number, widthS: number): number => Math.exp(-((t / widthS) ** 2));
const narrowBeat = (t: number): number =>
  0.1 * bump(t + 0.15, 0.03) + bump(t, 0.012) + 0.2 * bump(t - 0.22, 0.05);
const wideBeat = (t: number): number => 0.5 * bump(t - 0.18, 0.05) - 1.5 * bump(t, 0.035);
const every = (cycleS: number, beat: (t: number) => number) => (t: number) =>
  beat((t % cycleS) - 0.4 * cycleS);
const uneven = (t: number): number => t + 0.15 * Math.sin(2.3 * t);

/** Each lasts one block, and gives the signal in mV. */
const SCENES: ((t: number) => number)[] = [
  ...Array.from({ length: 7 }, () => every(0.71, narrowBeat)),
  every(1.42, (t) => narrowBeat(t) + 0.1 * bump(t - 0.56, 0.03)),
  every(1.42, (t) => narrowBeat(t) + 0.1 * bump(t - 0.56, 0.03)),
  (t) => every(0.71, narrowBeat)(t) + 0.4 * Math.sin(40 * t + 9 * Math.sin(5.3 * t)),
  (t) => every(0.71, narrowBeat)(t) + 0.6 * Math.sin(40 * t + 9 * Math.sin(5.3 * t)),
  every(0.71, narrowBeat),
  every(1.63, (t) => narrowBeat(t) + wideBeat(t - 0.5)),
  every(0.37, wideBeat),
  (t) => every(0.39, narrowBeat)(uneven(t)),
  (t) => every(0.61, narrowBeat)(uneven(t)) + 0.3 * Math.sin(90 * t * t),
  (t) => 0.5 * Math.sin(33 * uneven(t)),
  () => 0,
  every(0.81, narrowBeat),
];

/**
 * A minute or so in which a little of everything happens. V8 compiles the analysis for the values it has met,
 * and compiles all of it again whenever a first fraction, lead-off or end of a stream turns up. Having met
 * them while the code is still cold, it compiles once.
 */
export function* rehearsal(): Generator<SampleBlock> {
  for (const [index, scene] of SCENES.entries()) {
    const isLast = index === SCENES.length - 1;
    const startS = index * BLOCK_S + (isLast ? GAP_S : 0);
    const samplesMv = new Float32Array(BLOCK_S * RATE_HZ).map((_, sample) =>
      scene(startS + sample / RATE_HZ),
    );
    yield { startS, rateHz: RATE_HZ, leads: [isLast ? 'V1' : 'II'], samplesMv: [samplesMv] };
  }
}
