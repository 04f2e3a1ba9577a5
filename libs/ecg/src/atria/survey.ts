import { mean, median } from '@wardbeat/dsp';
import { kernels } from '../kernels/kernels';
import type { FeatureRow } from '../model/feature-row';
import { sampleAt } from '../signal/ring-reading';
import type { Lead } from '../ticks';
import { type AtrialActivity, clarity, measureStrips, MIN_STRIPS } from './atrial-activity';
import { measureRipple, type Ripple } from './flutter-features';
import type { PastBeat } from './recent-beats';

export interface LeadSurvey {
  readonly lead: Lead;
  readonly activity: AtrialActivity;
}

export interface Survey {
  /** The lead that shows P waves best comes first. */
  readonly leads: readonly LeadSurvey[];
  /** The beats whose P waves were looked at. */
  readonly conducted: readonly PastBeat[];
  readonly rrS: number;
  readonly irregularity: number;
}

const AFTER_QRS_S = 0.12;
const afterTWaveS = (rrS: number): number => 0.4 * Math.sqrt(rrS);

/** Describes the atrial activity around the latest beats. Null when too few of them are conducted. */
export function surveyAtria(
  beats: readonly PastBeat[],
  chosen: readonly Lead[],
  row: FeatureRow,
): Survey | null {
  const conducted = beats.filter((beat) => beat.class !== 'V').sort((a, b) => (b.rr ?? 0) - (a.rr ?? 0));
  const intervalsS = beats.flatMap(({ rr }) => rr ?? []);
  if (conducted.length < MIN_STRIPS || intervalsS.length < MIN_STRIPS - 1) return null;
  const leads = chosen
    .map((lead) => {
      conducted.forEach(({ t }, strip) => kernels.readStrip(strip, lead.ringAt, sampleAt(t)));
      return { lead, activity: measureStrips(conducted.length) };
    })
    .sort((a, b) => clarity(b.activity) - clarity(a.activity));
  const rrS = median(intervalsS);
  const irregularity =
    median(intervalsS.slice(1).map((each, index) => Math.abs(each - intervalsS[index]))) / rrS;
  const shareOf = (isOne: (beat: PastBeat) => boolean): number => beats.filter(isOne).length / beats.length;

  row.clear();
  row.startGroup('beats');
  row.put('count', conducted.length);
  row.put('rrS', rrS);
  row.put('irregularity', irregularity);
  row.put(
    'pacedShare',
    shareOf(({ isPaced }) => isPaced),
  );
  row.put('prShare', conducted.filter(({ hasPr }) => hasPr).length / conducted.length);
  row.put('quality', mean(beats.map(({ quality }) => quality)));
  putAll('atria', leads[0].activity, row);
  row.put('otherLikeness', leads[leads.length - 1].activity.likeness);
  putAll('between', strongest(chosen.map((lead) => measureRipple(lead, beats, () => AFTER_QRS_S))), row);
  putAll('atRest', strongest(chosen.map((lead) => measureRipple(lead, beats, afterTWaveS))), row);
  return { leads, conducted, rrS, irregularity };
}

function strongest(ripples: Ripple[]): Ripple {
  return ripples.reduce((best, each) => (each.ripple > best.ripple ? each : best));
}

function putAll(group: string, features: AtrialActivity | Ripple, row: FeatureRow): void {
  row.startGroup(group);
  for (const name in features) row.put(name, features[name as keyof typeof features]);
}
