import { kernels } from '../kernels/kernels';
import type { FeatureRow } from '../model/feature-row';
import { sampleAt } from '../signal/ring-reading';
import { SortedValues } from '../sorted-values';
import type { Lead } from '../ticks';
import { type AtrialActivity, clarity, describeActivity, measureStrips, MIN_STRIPS } from './atrial-activity';
import { describeRipples } from './flutter-features';
import { MAX_RECENT_BEATS, type PastBeat } from './recent-beats';

export interface LeadSurvey {
  readonly lead: Lead;
  readonly activity: AtrialActivity;
}

export interface Survey {
  /** The lead that shows P waves best, and the other one, which may be the same. */
  readonly best: LeadSurvey;
  readonly other: LeadSurvey;
  /** The beats whose P waves were looked at, by falling interval. */
  readonly conducted: readonly PastBeat[];
  readonly rrS: number;
  readonly irregularity: number;
}

// Filled and read in one go, so all patients share them.
const intervalsS = new SortedValues(MAX_RECENT_BEATS);
const changesS = new SortedValues(MAX_RECENT_BEATS);

/** Describes the atrial activity around the latest beats. Null when too few of them are conducted. */
export function surveyAtria(
  beats: readonly PastBeat[],
  chosen: readonly Lead[],
  row: FeatureRow,
): Survey | null {
  const conducted = conductedAmong(beats);
  if (conducted.length < MIN_STRIPS) return null;
  gatherIntervals(beats);
  if (intervalsS.count < MIN_STRIPS - 1) return null;
  const first = surveyLead(chosen[0], conducted);
  const second = chosen.length > 1 ? surveyLead(chosen[1], conducted) : first;
  const best = clarity(second.activity) > clarity(first.activity) ? second : first;
  const other = best === first ? second : first;
  const rrS = intervalsS.median;
  const survey = { best, other, conducted, rrS, irregularity: changesS.median / rrS };

  row.clear();
  describeBeats(beats, survey, row);
  describeActivity(best.activity, row);
  row.put('otherLikeness', other.activity.likeness);
  describeRipples(chosen, beats, row);
  return survey;
}

function conductedAmong(beats: readonly PastBeat[]): PastBeat[] {
  const sorted: PastBeat[] = [];
  for (const beat of beats) {
    if (beat.class === 'V') continue;
    let place = sorted.push(beat) - 1;
    for (; place > 0 && (sorted[place - 1].rr ?? 0) < (beat.rr ?? 0); place--)
      sorted[place] = sorted[place - 1];
    sorted[place] = beat;
  }
  return sorted;
}

function gatherIntervals(beats: readonly PastBeat[]): void {
  intervalsS.clear();
  changesS.clear();
  let lastS = 0;
  for (const { rr } of beats) {
    if (rr === null) continue;
    if (intervalsS.count > 0) changesS.add(Math.abs(rr - lastS));
    intervalsS.add((lastS = rr));
  }
}

function surveyLead(lead: Lead, conducted: readonly PastBeat[]): LeadSurvey {
  for (let strip = 0; strip < conducted.length; strip++)
    kernels.readStrip(strip, lead.ringAt, sampleAt(conducted[strip].t));
  return { lead, activity: measureStrips(conducted.length) };
}

function describeBeats(beats: readonly PastBeat[], survey: Survey, row: FeatureRow): void {
  let paced = 0;
  let withPr = 0;
  let quality = 0;
  for (const beat of beats) {
    paced += Number(beat.isPaced);
    withPr += Number(beat.hasPr && beat.class !== 'V');
    quality += beat.quality;
  }
  row.startGroup('beats');
  row.put('count', survey.conducted.length);
  row.put('rrS', survey.rrS);
  row.put('irregularity', survey.irregularity);
  row.put('pacedShare', paced / beats.length);
  row.put('prShare', withPr / survey.conducted.length);
  row.put('quality', quality / beats.length);
}
