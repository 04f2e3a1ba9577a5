import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import {
  ALARM_KINDS,
  type AlarmEvent,
  type AnalysisEvent,
  BEAT_CLASSES,
  type BeatEvent,
  type Rhythm,
} from '@wardbeat/protocol';
import type { Recording } from '@wardbeat/records';
import { Histogram } from './histogram';
import { Tally } from './tally';

const CLASS_WORDS = {
  N: 'normal',
  S: 'supraventricular',
  V: 'ventricular',
  F: 'fusion',
  Q: 'paced or unknown',
};

const RHYTHM_WORDS: Record<Rhythm, string> = {
  sinus: 'sinus',
  afib: 'atrial fibrillation',
  svt: 'supraventricular tachycardia',
  bigeminy: 'bigeminy',
  trigeminy: 'trigeminy',
  vtach: 'ventricular tachycardia',
  vfib: 'ventricular fibrillation',
  asystole: 'asystole',
  paced: 'paced',
  noise: 'unreadable',
  ventricular: 'ventricular rhythm',
  unknown: 'unknown',
  flutter: 'atrial flutter',
  junctional: 'junctional',
  'av-block': 'AV block',
};

const TITLE_WIDTH = 12;

/** What a person wants to know of a recording. */
export class Summary {
  private readonly classes = new Tally<string>();
  private readonly rhythmSeconds = new Tally<Rhythm>();
  private readonly alarmCounts = new Tally<string>();
  private readonly repeatCounts = new Tally<string>();
  private readonly firstAlarms = new Map<string, AlarmEvent>();
  private readonly opinions = new Tally<string>();
  /** Of normal beats, in ms. */
  private readonly intervals = {
    PR: new Histogram(),
    QRS: new Histogram(),
    QT: new Histogram(),
    QTc: new Histogram(),
  };
  private rrCount = 0;
  private rrSumS = 0;
  private rhythm?: { rhythm: Rhythm; t: number };
  private method?: string;

  constructor(private readonly recording: Recording) {}

  addAll(events: readonly AnalysisEvent[]): void {
    for (const event of events) this.add(event);
  }

  private add(event: AnalysisEvent): void {
    if (event.type === 'window' || (event.type === 'beat' && event.method)) {
      this.method = `${event.method}, ${event.type}s`;
      this.opinions.add(event.label);
    } else if (event.type === 'beat') {
      this.addBeat(event);
    } else if (event.type === 'rhythm') {
      this.endRhythm(event.t);
      this.rhythm = event;
    } else if (event.type === 'alarm' && event.state === 'raised') {
      this.alarmCounts.add(event.kind);
      if (event.repeat) this.repeatCounts.add(event.kind);
      if (!this.firstAlarms.has(event.kind)) this.firstAlarms.set(event.kind, event);
    }
  }

  finish(endS: number): string {
    this.endRhythm(endS);
    const { name, rateHz, leads } = this.recording;
    const sections: [string, string[]][] = [
      ['Beats', [this.beatsLine()]],
      [
        'Heart rate',
        this.rrCount === 0 ? [] : [`${Math.round((60 * this.rrCount) / this.rrSumS)}/min on average`],
      ],
      ['Intervals', this.intervalLines()],
      ['Rhythm', this.rhythmLines(endS)],
      ['Alarms', this.alarmLines()],
      [
        'Method',
        this.method
          ? [
              `${this.method}: ${this.opinions
                .largestFirst()
                .map(([label, count]) => `${count} ${label}`)
                .join(', ')}`,
            ]
          : [],
      ],
    ];
    const heading = `${name}: ${clockTime(endS)} at ${Number(rateHz.toFixed(3))} Hz, ${leads.length > 1 ? 'leads' : 'lead'} ${leads.join(', ')}`;
    const body = sections.flatMap(([title, lines]) =>
      lines.map((line, i) => `  ${(i === 0 ? title : '').padEnd(TITLE_WIDTH)}${line}`),
    );
    return `${[heading, ...body].join('\n')}\n`;
  }

  private addBeat(beat: BeatEvent): void {
    this.classes.add(beat.class);
    if (beat.rr !== null) {
      this.rrCount++;
      this.rrSumS += beat.rr;
    }
    if (beat.class !== 'N') return;
    const { PR, QRS, QT, QTc } = this.intervals;
    PR.add(beat.prMs);
    QRS.add(beat.qrsMs);
    QT.add(beat.qtMs);
    QTc.add(beat.qtcMs);
  }

  private endRhythm(t: number): void {
    if (this.rhythm) this.rhythmSeconds.add(this.rhythm.rhythm, Math.max(0, t - this.rhythm.t));
  }

  private beatsLine(): string {
    const { total } = this.classes;
    const parts = BEAT_CLASSES.flatMap((beatClass) => {
      const count = this.classes.get(beatClass);
      return count ? `${count} ${CLASS_WORDS[beatClass]} (${percent(count / total)})` : [];
    });
    return total === 0 ? 'none found' : `${total}: ${parts.join(', ')}`;
  }

  private intervalLines(): string[] {
    const medians = Object.entries(this.intervals).flatMap(([name, { median }]) =>
      median === undefined ? [] : `${name} ${median} ms`,
    );
    return medians.length === 0 ? [] : [`${medians.join(', ')} (medians of normal beats)`];
  }

  private rhythmLines(endS: number): string[] {
    const rhythms = this.rhythmSeconds.largestFirst();
    return alignColumns(
      rhythms.map(([rhythm, seconds]) => [RHYTHM_WORDS[rhythm], clockTime(seconds), percent(seconds / endS)]),
    );
  }

  private alarmLines(): string[] {
    const rows = ALARM_KINDS.flatMap((kind) => this.firstAlarms.get(kind) ?? []).map(
      ({ kind, priority, t, reason }) => [
        ALARM_CATALOGUE[kind].title,
        priority,
        `x${this.alarmCounts.get(kind)}${repeatsNote(this.repeatCounts.get(kind))}`,
        `first at ${clockTime(t)}: ${reason}`,
      ],
    );
    return rows.length === 0 ? ['none'] : alignColumns(rows);
  }
}

function repeatsNote(count = 0): string {
  return count > 0 ? ` (${count} ${count === 1 ? 'repeat' : 'repeats'})` : '';
}

function alignColumns(rows: string[][]): string[] {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}

/** `4:05`, or `1:04:05` from an hour on. */
function clockTime(seconds: number): string {
  const whole = Math.round(seconds);
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const twoDigits = (value: number): string => String(value).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`;
}
