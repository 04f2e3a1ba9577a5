import { median } from '@wardbeat/dsp';
import type { Span } from '../beats/pairing';
import { formatPercent, percent } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import { hasRhythmLabels, openAlarmSpans, referenceEpisodes } from './episodes';
import { intersect, lengthS, union } from './spans';

/** The shortest episode that must raise each alarm, and by when. 10 s is the limit of AAMI EC13. */
const DEADLINES = [
  { kind: 'asystole', rhythm: 'asystole', alarms: ['asystole'], shortestS: 5, withinS: 10 },
  { kind: 'vfib', rhythm: 'vfib', alarms: ['vfib'], shortestS: 8, withinS: 10 },
  // Where fibrillation grows out of a tachycardia, the labels and the alarms draw the line in different places.
  { kind: 'vfibOrVtach', rhythm: 'vfib', alarms: ['vfib', 'vtach'], shortestS: 8, withinS: 10 },
  { kind: 'vtach', rhythm: 'vtach', alarms: ['vtach'], shortestS: 4, withinS: 10 },
  { kind: 'afib', rhythm: 'afib', alarms: ['afib'], shortestS: 60, withinS: 60 },
] as const;

interface Delay extends Span {
  record: string;
  kind: (typeof DEADLINES)[number]['kind'];
  /** 0 when the alarm was still open from an earlier episode, and null when none came. */
  delayS: number | null;
}

/** Times the alarm of each labelled episode, over the whole record. */
export class AlarmDelayScorer implements Scorer {
  private readonly delays: Delay[] = [];

  add({ recording, hasSignal, reference, events }: TestRecord): void {
    if (!hasSignal || !hasRhythmLabels(reference)) return;
    const whole = { fromS: 0, toS: recording.durationS ?? Number.MAX_SAFE_INTEGER };
    for (const { kind, rhythm, alarms: kinds, shortestS, withinS } of DEADLINES) {
      const alarms = union(...kinds.map((each) => openAlarmSpans(events(), each)));
      for (const episode of intersect(referenceEpisodes(reference, rhythm), [whole])) {
        if (lengthS(episode) < shortestS) continue;
        const awaited = { fromS: episode.fromS, toS: Math.max(episode.toS, episode.fromS + withinS) };
        const first = intersect(alarms, [awaited]).at(0);
        const delayS = first ? first.fromS - episode.fromS : null;
        this.delays.push({ record: recording.name, kind, ...episode, delayS });
      }
    }
  }

  score(): Score | null {
    if (this.delays.length === 0) return null;
    const kinds = DEADLINES.map((deadline) => {
      const episodes = this.delays.filter(({ kind }) => kind === deadline.kind);
      const late = episodes.filter(({ delayS }) => delayS === null || delayS > deadline.withinS);
      const raisedAfterS = episodes.flatMap(({ delayS }) => (delayS ? [delayS] : []));
      return {
        ...deadline,
        episodes: episodes.length,
        inTimePercent: percent(episodes.length - late.length, episodes.length),
        alreadyOpen: episodes.filter(({ delayS }) => delayS === 0).length,
        missed: late.filter(({ delayS }) => delayS === null).length,
        medianDelayS: raisedAfterS.length > 0 ? median(raisedAfterS) : null,
        late,
      };
    }).filter(({ episodes }) => episodes > 0);
    return {
      json: { timeToAlarm: Object.fromEntries(kinds.map(({ kind, ...figures }) => [kind, figures])) },
      report: [
        { type: 'heading', text: 'Time to alarm' },
        {
          type: 'table',
          caption: 'From the labelled onset. An alarm that is already open is in time, but not in the median',
          columns: [
            'Episode',
            'Alarm',
            'Lasting',
            'Episodes',
            'Deadline',
            'In time %',
            'Already open',
            'Missed',
            'Median s',
          ],
          rows: kinds.map((figures) => [
            figures.rhythm,
            figures.alarms.join(' or '),
            `${figures.shortestS} s or more`,
            figures.episodes,
            `${figures.withinS} s`,
            formatPercent(figures.inTimePercent),
            figures.alreadyOpen,
            figures.missed,
            figures.medianDelayS?.toFixed(1) ?? '-',
          ]),
        },
      ],
    };
  }
}
