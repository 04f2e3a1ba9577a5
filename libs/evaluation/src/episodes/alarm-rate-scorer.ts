import { ALARM_KINDS, type AlarmEvent } from '@wardbeat/protocol';
import type { Annotation } from '@wardbeat/records';
import type { Span } from '../beats/pairing';
import type { Score, Scorer, TestRecord } from '../scorer';
import { beatTimesS, referenceEpisodes } from './episodes';
import { intersect, outside, overlaps } from './spans';

const DAY_S = 86_400;
/** A little under the 4 s of the alarm, as beats are marked at slightly different points. */
const TRUE_STANDSTILL_S = 3.8;

type Raised = Pick<AlarmEvent, 'kind' | 't' | 'onset' | 'reason'> & { record: string };

interface Rate {
  alarms: number;
  perBedDay: number;
}

/** Counts alarms by kind, and picks out the `vfib` and `asystole` alarms that the reference does not bear out. */
export class AlarmRateScorer implements Scorer {
  private readonly raised: AlarmEvent[] = [];
  private readonly falseAlarms: Raised[] = [];
  private monitoredS = 0;

  add({ recording, hasSignal, reference, events }: TestRecord): void {
    if (!hasSignal || reference.length === 0 || recording.durationS === null) return;
    this.monitoredS += recording.durationS;
    const truth = lethalEpisodes(reference);
    for (const event of events()) {
      if (event.type !== 'alarm' || event.state !== 'raised') continue;
      const { kind, t, onset, reason } = event;
      const alarm = { record: recording.name, kind, t, onset, reason };
      this.raised.push(event);
      if (isLethal(kind) && !overlaps({ fromS: onset, toS: t }, truth[kind])) this.falseAlarms.push(alarm);
    }
  }

  score(): Score | null {
    if (this.monitoredS === 0) return null;
    const bedDays = this.monitoredS / DAY_S;
    const rate = ({ length }: AlarmEvent[]): Rate => ({ alarms: length, perBedDay: length / bedDays });
    const rates = (isCounted: (alarm: AlarmEvent) => boolean): { all: Rate; withoutRepeats: Rate } => {
      const alarms = this.raised.filter(isCounted);
      return { all: rate(alarms), withoutRepeats: rate(alarms.filter(({ repeat }) => !repeat)) };
    };
    const kinds = ALARM_KINDS.map((kind) => ({
      kind,
      ...rates((alarm) => alarm.kind === kind),
      false: isLethal(kind) ? this.falseAlarms.filter((alarm) => alarm.kind === kind).length : null,
    })).filter(({ kind, all }) => all.alarms > 0 || isLethal(kind));
    const highAndMedium = rates(({ priority }) => priority === 'high' || priority === 'medium');
    const rows = [...kinds, { kind: 'all high and medium', ...highAndMedium, false: null }];
    return {
      json: {
        alarms: {
          bedDays,
          kinds: Object.fromEntries(kinds.map((row) => [row.kind, { ...row.all, false: row.false }])),
          withoutRepeats: Object.fromEntries(kinds.map((row) => [row.kind, row.withoutRepeats])),
          highAndMedium,
          falseAlarms: this.falseAlarms,
        },
      },
      report: [
        { type: 'heading', text: 'Alarms' },
        {
          type: 'table',
          caption: `In ${(24 * bedDays).toFixed(1)} hours. Only asystole and vfib are checked against the reference`,
          columns: ['Alarm', 'Raised', 'Per bed-day', 'Without repeats', 'False'],
          rows: rows.map((row) => [
            row.kind,
            row.all.alarms,
            row.all.perBedDay.toFixed(1),
            row.withoutRepeats.perBedDay.toFixed(1),
            row.false ?? '-',
          ]),
        },
      ],
    };
  }
}

function isLethal(kind: string): kind is 'asystole' | 'vfib' {
  return kind === 'asystole' || kind === 'vfib';
}

function lethalEpisodes(reference: readonly Annotation[]): Record<'asystole' | 'vfib', Span[]> {
  const vfib = referenceEpisodes(reference, 'vfib');
  const timesS = beatTimesS(reference);
  const longIntervals = timesS
    .slice(1)
    .map((toS, index) => ({ fromS: timesS[index], toS }))
    .filter(({ fromS, toS }) => toS - fromS >= TRUE_STANDSTILL_S);
  const standstills = intersect(longIntervals, outside(vfib, { fromS: 0, toS: Infinity }));
  return { vfib, asystole: [...referenceEpisodes(reference, 'asystole'), ...standstills] };
}
