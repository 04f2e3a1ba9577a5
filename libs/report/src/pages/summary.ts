import {
  type Clock,
  formatDuration,
  formatNumber,
  MINUTE_MS,
  NO_VALUE,
  plural,
  RHYTHM_NAMES,
  SECOND_MS,
  type TimeSpan,
} from '@wardbeat/display';
import { describePause } from '../figures/alarm-figures';
import { MIN_PAUSE_MS, MIN_RUN_BEATS, RATE_BEATS, type Stretch } from '../figures/beat-figures';
import type { Figures } from '../figures/figures';
import { BANDS_HZ, type Hrv, SPECTRUM_WINDOW_MS } from '../figures/hrv';
import { highest, lengthMs } from '../figures/spans';
import { html } from './markup';
import { type Block, paragraph } from './pages';
import { FACT_MM, HEADING_MM } from './style';

const FACTS_IN_A_ROW = 6;

export type Fact = [name: string, value: string, remark?: string];

export const formatCount = (count: number): string => count.toLocaleString('en');

/** A share that is neither none nor all never reads as 0 or 100. */
export function formatShare(part: number, whole: number): string {
  if (whole === 0) return NO_VALUE;
  const text = ((100 * part) / whole).toFixed(1);
  if (text === '0.0' && part > 0) return '<0.1%';
  return text === '100.0' && part < whole ? '>99.9%' : `${text}%`;
}

function facts(title: string, remark: string, list: readonly Fact[]): Block {
  const items = list.map(
    ([name, value, under]) =>
      html`<div>
        <dt>${name}</dt>
        <dd>${value}</dd>
        ${under && html`<dd>${under}</dd>`}
      </div>`,
  );
  return {
    heightMm: HEADING_MM + Math.ceil(list.length / FACTS_IN_A_ROW) * FACT_MM,
    markup: html`<section>
      <h2>${title} <span>${remark}</span></h2>
      <dl>${items}</dl>
    </section>`,
  };
}

/** The figures of the whole span. */
export function summary(figures: Figures, clock: Clock): Block[] {
  const { whole, longestPause, afEpisodes } = figures;
  if (whole.readableMs === 0) return [paragraph('Summary', 'There is no readable ECG in this time.')];
  const at = (span?: TimeSpan): string | undefined => span && clock.full(span.fromMs);
  const rate = (stretch?: Stretch): string => `${formatNumber(stretch?.rateBpm)} /min`;
  const run = (stretch?: Stretch): string =>
    stretch ? `${stretch.beats} at ${Math.round(stretch.rateBpm)}/min` : 'None';
  const ectopy = (beatClass: 'V' | 'S', name: string): Fact[] => {
    const { pairs, runs, longest, fastest } = figures.ectopy(beatClass);
    return [
      [`${name}s`, formatCount(whole.byClass[beatClass])],
      [`${name} burden`, formatShare(whole.byClass[beatClass], whole.beats), 'of all beats'],
      [`${name} pairs`, formatCount(pairs)],
      [`${name} runs`, formatCount(runs), `of ${MIN_RUN_BEATS} or more`],
      [`Longest ${name} run`, run(longest), at(longest)],
      [`Fastest ${name} run`, run(fastest), at(fastest)],
    ];
  };
  const longestAf = highest(afEpisodes, ({ afMs }) => afMs);
  const rhythms = figures.rhythms.map(
    ({ rhythm, totalMs }) =>
      `${RHYTHM_NAMES[rhythm]} ${formatDuration(totalMs)} (${formatShare(totalMs, whole.readableMs)})`,
  );
  return [
    facts('Summary', `The lowest and highest rate are means over ${RATE_BEATS} beats in a row.`, [
      [
        'Readable time',
        formatDuration(whole.readableMs),
        `${formatShare(whole.readableMs, lengthMs(whole.span))} of ${formatDuration(lengthMs(whole.span))}`,
      ],
      ['Beats', formatCount(whole.beats), `${formatCount(whole.byClass.Q)} paced or unknown`],
      ['Mean rate', `${formatNumber(whole.meanBpm)} /min`, 'over all intervals'],
      ['Lowest rate', rate(whole.lowest), at(whole.lowest)],
      ['Highest rate', rate(whole.highest), at(whole.highest)],
      ['QTc', `${formatNumber(whole.qtcMs)} ms`, 'the median'],
      ...ectopy('V', 'PVC'),
      ...ectopy('S', 'S beat'),
      ['Pauses', formatCount(whole.pauses.length), `of ${MIN_PAUSE_MS / SECOND_MS} s or more`],
      ['Longest pause', longestPause ? describePause(longestPause) : 'None', at(longestPause)],
      ['AF episodes', formatCount(afEpisodes.length)],
      ['AF burden', formatShare(whole.afMs, whole.readableMs), 'of readable time'],
      ['Longest AF', longestAf ? formatDuration(longestAf.afMs) : 'None', at(longestAf?.span)],
      ['Fusion beats', formatCount(whole.byClass.F)],
    ]),
    paragraph('Rhythm', rhythms.join(', ') || NO_VALUE),
  ];
}

export const NO_HRV = 'Too few normal beats follow each other in sinus rhythm.';

export function hrvFacts({ meanMs, sdnnMs, rmssdMs, pnn50Percent, sd1Ms, sd2Ms, spectrum }: Hrv): Fact[] {
  const ms = (value: number): string => `${formatNumber(value)} ms`;
  return [
    ['Mean NN', ms(meanMs)],
    ['SDNN', ms(sdnnMs)],
    ['RMSSD', ms(rmssdMs)],
    ['pNN50', `${formatNumber(pnn50Percent, 1)}%`],
    ['SD1', ms(sd1Ms)],
    ['SD2', ms(sd2Ms)],
    ['LF', `${formatNumber(spectrum?.lfMs2)} ms²`, `${BANDS_HZ.lf.join(' to ')} Hz`],
    ['HF', `${formatNumber(spectrum?.hfMs2)} ms²`, `${BANDS_HZ.hf.join(' to ')} Hz`],
    ['LF/HF', formatNumber(spectrum?.hfMs2 ? spectrum.lfMs2 / spectrum.hfMs2 : null, 2)],
  ];
}

export function describeHrvBasis({ intervals, spectrum }: Hrv): string {
  const windowText = `of ${SPECTRUM_WINDOW_MS / MINUTE_MS} minutes`;
  const windows = spectrum
    ? `LF and HF are means of ${plural(spectrum.windows, 'window')} ${windowText}`
    : `No window ${windowText} has enough of them for LF and HF`;
  return `From ${plural(intervals, 'interval')} between normal beats. ${windows}.`;
}

export function variability(hrv: Hrv | null): Block {
  const title = 'Heart rate variability';
  return hrv ? facts(title, describeHrvBasis(hrv), hrvFacts(hrv)) : paragraph(title, NO_HRV);
}
