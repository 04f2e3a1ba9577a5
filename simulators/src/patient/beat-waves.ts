import type { BeatClass, BeatLabel } from '@wardbeat/protocol';
import { type Dipole, scaled, turned } from './dipole';
import type { Physique } from './physique';

/**
 * One deflection: a bell curve along one direction, as in McSharry et al. 2003. Its two flanks have their
 * own widths (standard deviations), since a real T wave rises more slowly than it falls.
 */
export interface Wave {
  /** Seconds from the peak of the QRS complex. */
  readonly atS: number;
  readonly riseS: number;
  readonly fallS: number;
  readonly peakMv: Dipole;
}

export interface BeatForm {
  readonly class?: BeatClass;
  readonly label?: BeatLabel;
  /** `rrS` is the recent interval between beats, to which the QT interval adapts. */
  waves(physique: Physique, rrS: number): Wave[];
}

export const BEAT_FORMS = {
  sinus: { class: 'N', label: 'normal', waves: (body, rrS) => [...sinusP(body), ...narrowQrsT(body, rrS)] },
  /** Conducted from fibrillating atria or from the AV node, so without a P wave. */
  conducted: { class: 'N', label: 'normal', waves: narrowQrsT },
  /** A P wave that the AV node does not pass on, which makes no beat. */
  blocked: { waves: sinusP },
  atrial: { class: 'S', label: 'apb', waves: (body, rrS) => [ectopicP(body), ...narrowQrsT(body, rrS)] },
  ventricular: { class: 'V', label: 'pvc', waves: (body, rrS) => wideQrsT(FOCI[body.mainFocus], rrS) },
  otherVentricular: {
    class: 'V',
    label: 'pvc',
    waves: (body, rrS) => wideQrsT(FOCI[1 - body.mainFocus], rrS),
  },
  paced: { class: 'Q', label: 'paced', waves: (_, rrS) => [PACING_SPIKE, ...wideQrsT(PACED_APEX, rrS)] },
} satisfies Record<string, BeatForm>;

export type BeatOrigin = keyof typeof BEAT_FORMS;

/** The two directions in which a beat spreads from a spot in the ventricles, one after the other. */
type Focus = readonly [early: Dipole, late: Dipole];

const OUTFLOW_TRACT: Focus = [
  [0.8, 1.3, 0.8],
  [0.5, 0.25, 0.4],
];
const LEFT_APEX: Focus = [
  [-0.9, -1.15, -0.6],
  [-0.45, -0.1, -0.45],
];
const PACED_APEX: Focus = [
  [0.3, -1.05, 0.7],
  [0.4, -0.45, 0.3],
];
const FOCI = [OUTFLOW_TRACT, LEFT_APEX];

const PACING_SPIKE: Wave = { atS: -0.075, riseS: 0.002, fallS: 0.003, peakMv: [0.3, 0.9, -0.6] };

/** From the start of a narrow QRS complex to its peak, and from the peak of a P or T wave to its edge. */
const QRS_RISE_S = 0.042;
const P_HALF_S = 0.05;
const T_FALL_S = 0.08;

function sinusP(body: Physique): Wave[] {
  const atS = P_HALF_S - body.prS - QRS_RISE_S;
  const rightAtrium = bell(atS - 0.012, 0.018, [0.02, 0.085, -0.045]);
  const leftAtrium = bell(atS + 0.016, 0.017, [0.055, 0.055, 0.03]);
  return [rightAtrium, leftAtrium].map((wave) => fitted(wave, body, body.sizes.p));
}

function ectopicP(body: Physique): Wave {
  return fitted(bell(-0.125, 0.018, [0.03, -0.11, -0.03]), body, body.sizes.p);
}

function narrowQrsT(body: Physique, rrS: number): Wave[] {
  const { qrsWidth, sizes } = body;
  const qtS = body.qtcS * Math.sqrt(rrS);
  const pace = Math.min(1, Math.sqrt(rrS / body.restingRrS));
  const tWave: Wave = {
    atS: qtS - QRS_RISE_S - T_FALL_S * pace,
    riseS: 0.058 * pace,
    fallS: 0.036 * pace,
    peakMv: [0.22, 0.2, -0.14],
  };
  return [
    fitted(bell(-0.026 * qrsWidth, 0.008 * qrsWidth, [-0.12, -0.08, -0.18]), body, sizes.q),
    fitted(bell(0, 0.0105 * qrsWidth, [0.9, 0.9, 0.1]), body, sizes.r),
    fitted(bell(0.024 * qrsWidth, 0.0105 * qrsWidth, [-0.2, -0.2, 0.6]), body, sizes.s),
    fitted(tWave, body, sizes.t),
  ];
}

/** The T wave of a beat that starts in the ventricles points away from its QRS complex. */
function wideQrsT([early, late]: Focus, rrS: number): Wave[] {
  const pace = Math.sqrt(rrS);
  return [
    { atS: 0, riseS: 0.028, fallS: 0.02, peakMv: early },
    bell(0.042, 0.018, late),
    { atS: 0.3 * pace, riseS: 0.085 * pace, fallS: 0.055 * pace, peakMv: scaled(early, -0.36) },
  ];
}

function bell(atS: number, widthS: number, peakMv: Dipole): Wave {
  return { atS, riseS: widthS, fallS: widthS, peakMv };
}

function fitted(wave: Wave, body: Physique, size: number): Wave {
  return { ...wave, peakMv: turned(scaled(wave.peakMv, size), body.axisRadians) };
}
