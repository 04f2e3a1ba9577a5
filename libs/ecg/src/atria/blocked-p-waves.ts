import type { FeatureRow } from '../model/feature-row';
import { LONGEST_SEARCH_S, type PWaveTemplate, TEMPLATE_S } from './p-wave-template';
import type { PastBeat } from './recent-beats';

/** A shorter interval has no room for a second P wave that is clear of the T wave. */
const SHORTEST_RR_S = 0.9;
const AFTER_BEAT_S = 0.2;
/** The atria do not fire twice within this time. */
const SHORTEST_PP_S = 0.4;
/** A poorer likeness needs no model. */
const LEAST_MATCH = 0.6;

export interface KnownPWaves {
  /** On the lead that shows them best, and on the other one, which may be the same. */
  readonly first: PWaveTemplate;
  readonly second: PWaveTemplate;
  /** How alike they were from beat to beat on each. */
  readonly likeness: number;
  readonly secondLikeness: number;
}

/**
 * Describes the likeliest P wave between two beats that does not lead to the second. Gives the time at which its
 * QRS complex was due, or null when there is no such wave to speak of.
 */
export function describeExtraPWave(
  known: KnownPWaves,
  before: PastBeat,
  beat: PastBeat,
  row: FeatureRow,
): number | null {
  const { first, second } = known;
  const { rr, t } = beat;
  // An ectopic beat hides a P wave, or comes with an odd one.
  if (rr === null || rr < SHORTEST_RR_S || before.class !== 'N' || beat.class !== 'N') return null;
  const [fromS, toS] = [t - Math.min(rr - AFTER_BEAT_S, LONGEST_SEARCH_S), t - first.leadS - SHORTEST_PP_S];
  if (toS <= fromS) return null;
  const atS = first.bestBetween(fromS, toS);
  const fit = first.fitAt(atS);
  if (fit.match < LEAST_MATCH) return null;
  const onSecond = second.fitAt(atS);
  const own = first.fitAt(t - first.leadS);
  const place = (atS + first.leadS - (t - rr)) / rr;
  row.clear();
  row.startGroup('wave');
  row.put('match', fit.match);
  row.put('misfit', Math.abs(Math.log(fit.gain)));
  row.put('secondMatch', onSecond.match);
  row.put('secondMisfit', Math.abs(Math.log(onSecond.gain)));
  row.put('unrestBefore', first.fitAt(atS - TEMPLATE_S).gain);
  row.put('unrestAfter', first.fitAt(atS + TEMPLATE_S).gain);
  row.put('offMiddle', Math.abs(place - 0.5));
  row.put('afterBeatS', atS - (t - rr));
  row.put('overQt', (atS - (t - rr)) / Math.sqrt(rr));
  row.startGroup('beat');
  row.put('rrS', rr);
  row.put('overLast', rr / (before.rr ?? rr));
  row.put('ownMatch', own.match);
  row.put('quality', beat.quality);
  row.startGroup('known');
  row.put('likeness', known.likeness);
  row.put('secondLikeness', known.secondLikeness);
  row.put('sizeMv', first.sizeMv);
  return atS + first.leadS;
}
