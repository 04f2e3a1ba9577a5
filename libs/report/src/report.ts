import {
  chooseLead,
  type Clock,
  describeScale,
  SECOND_MS,
  STANDARD_SCALE,
  type TimeSpan,
  type Waveform,
} from '@wardbeat/display';
import type { AlarmKind } from '@wardbeat/protocol';
import {
  type AlarmCount,
  countAlarms,
  describePause,
  describeStretch,
  type Highlight,
} from './figures/alarm-figures';
import type { Stretch } from './figures/beat-figures';
import { Figures } from './figures/figures';
import type { AlarmEpisode, Findings } from './figures/findings';
import { hrvOf, normalIntervals } from './figures/hrv';
import { lengthMs } from './figures/spans';
import { html } from './pages/markup';
import { type Block, paragraph } from './pages/pages';
import { layOutStrip, strip } from './pages/strip';
import { summary, variability } from './pages/summary';
import { afTable, alarmTable, hourlyTable } from './pages/tables';
import { trends } from './pages/trends';

const ROW_MM = 25;
const SHOWN_MS = Math.round(layOutStrip([], STANDARD_SCALE, ROW_MM).shownMs);
/** An episode too long for two lines is shown from this long before its onset. */
const LEAD_IN_MS = 1.5 * SECOND_MS;
/** The display filter needs this much signal before a strip. */
const SETTLING_MS = 4 * SECOND_MS;

/** An alarm's own strip may be stored for longer than the waveform around it. */
export interface WantedSignal {
  span: TimeSpan;
  alarm?: AlarmEpisode;
}

export interface ReportSource {
  findings: Findings;
  clock: Clock;
  alarmTitle(kind: AlarmKind): string;
  /** Texts by their titles, such as the limits that were changed. */
  remarks: Record<string, string>;
  /** One waveform, with its beats, for each that is wanted. */
  loadSignal(wanted: readonly WantedSignal[]): Promise<Waveform[]>;
}

type Shown = Highlight & { title: string; alarm?: AlarmEpisode; isMarked: boolean };

/** The report of a shift, a stay or a recording, for `pagesOf`. */
export async function composeReport(source: ReportSource): Promise<Block[]> {
  const { findings, clock, alarmTitle, remarks } = source;
  const figures = new Figures(findings);
  const alarms = countAlarms(figures);
  const signature = html`<p class="signature">Reviewed by</p>`;
  return [
    ...summary(figures, clock),
    alarmTable(alarms, alarmTitle),
    ...Object.entries(remarks).flatMap(([title, text]) => (text ? paragraph(title, text) : [])),
    trends(figures, clock),
    variability(hrvOf(normalIntervals(figures.timeline))),
    hourlyTable(figures, clock),
    ...afTable(figures, clock),
    ...(await strips(source, highlightsOf(figures, alarms, alarmTitle))),
    paragraph(
      'Method',
      `Strips are at ${describeScale(STANDARD_SCALE)} when printed at 100%, with the monitor filter. Each alarm’s strip ` +
        'is the worst episode of its kind. An alarm’s time runs from its onset to when its condition was last there; ' +
        'that of pauses and asystole is the time without beats. Alarms that were judged false have neither time nor strip.',
    ),
    { heightMm: 14, markup: signature },
  ];
}

/** The worst alarm of each kind, then the extremes that those do not show already, then the end. */
function highlightsOf(figures: Figures, alarms: AlarmCount[], titleOf: ReportSource['alarmTitle']): Shown[] {
  const shown: Shown[] = alarms.flatMap(({ kind, worst }) =>
    worst ? { ...worst, title: titleOf(kind), isMarked: true } : [],
  );
  const add = (title: string, span: TimeSpan, text: string): void => {
    if (!shown.some((other) => other.span === span)) shown.push({ title, span, text, isMarked: true });
  };
  const { whole, longestPause, timeline } = figures;
  const [ventricular, atrial] = [figures.ectopy('V'), figures.ectopy('S')];
  const stretches: Record<string, Stretch | undefined> = {
    'Lowest rate': whole.lowest,
    'Highest rate': whole.highest,
    'Longest PVC run': ventricular.longest,
    'Fastest PVC run': ventricular.fastest,
    'Longest S beat run': atrial.longest,
    'Fastest S beat run': atrial.fastest,
  };
  if (longestPause) add('Longest pause', longestPause, `No beat for ${describePause(longestPause)}`);
  for (const [title, stretch] of Object.entries(stretches))
    if (stretch) add(title, stretch, describeStretch(stretch));
  const toMs = timeline.readable.at(-1)?.toMs;
  if (toMs !== undefined)
    shown.push({
      title: 'Last readable ECG',
      text: '',
      span: { fromMs: toMs - SHOWN_MS, toMs },
      isMarked: false,
    });
  return shown;
}

/** The time to show: one line of paper, or two if the episode then fits whole. */
function windowOn(episode: TimeSpan, earliestMs: number): TimeSpan {
  const shownMs = [SHOWN_MS, 2 * SHOWN_MS].find((ms) => ms >= lengthMs(episode));
  const beforeMs = shownMs ? (shownMs - lengthMs(episode)) / 2 : LEAD_IN_MS;
  const fromMs = Math.round(Math.max(earliestMs, episode.fromMs - beforeMs));
  return { fromMs, toMs: fromMs + (shownMs ?? SHOWN_MS) };
}

async function strips({ findings, clock, loadSignal }: ReportSource, highlights: Shown[]): Promise<Block[]> {
  const windows = highlights.map(({ span }) => windowOn(span, findings.span.fromMs));
  const waveforms = await loadSignal(
    windows.map(({ fromMs, toMs }, index) => ({
      alarm: highlights[index].alarm,
      span: { fromMs: fromMs - SETTLING_MS, toMs },
    })),
  );
  return highlights.flatMap(({ title, text, span, isMarked }, index) => {
    const [waveform, known] = [waveforms[index], windows[index]];
    const leads = waveform.leadsWithin(known);
    const first = chooseLead(leads);
    if (!first)
      return paragraph(title, `${clock.full(span.fromMs)}. ${text && `${text}. `}Its signal is not stored.`);
    // Two leads tell an artefact from an arrhythmia.
    const layout = layOutStrip([...new Set([first, ...leads])].slice(0, 2), STANDARD_SCALE, ROW_MM);
    const measures = isMarked ? [{ ...span, text: '' }] : [];
    return [text, 'continued']
      .slice(0, Math.round(lengthMs(known) / SHOWN_MS))
      .map((remark, line) =>
        strip(
          { waveform, layout, fromMs: known.fromMs + line * SHOWN_MS, known, filtered: true },
          { title, remark, clock, measures },
        ),
      );
  });
}
