import { formatDayAndTime, type TimeSpan, WALL_CLOCK, type Waveform } from '@wardbeat/display';
import type { Bed } from '@wardbeat/protocol';
import { composeReport, pagesOf, type WantedSignal } from '@wardbeat/report';
import { loadStrip } from '../alarms/strip';
import { loadFindings, loadWaveform, recentSpan } from '../api/history';
import { api } from '../api/routes';
import { describeLimits } from '../limits/limit-text';
import { alarmTitle } from '../state/catalogue';
import { headingOf } from './heading';

/** The next shift must know which alarms will not sound as they expect. */
async function describeOwnLimits(bed: Bed): Promise<string> {
  const { own, effective } = await api.limits(bed);
  const changes = describeLimits({ ...own, disabled: effective.disabled });
  return `${changes.length > 0 ? `${changes.join('; ')}. Otherwise the` : 'The'} ward’s limits apply.`;
}

async function loadExcerpt(bed: Bed, { span, alarm }: WantedSignal): Promise<Waveform> {
  const waveform = await loadWaveform(bed, span);
  return waveform.span || !alarm?.id ? waveform : (await loadStrip({ id: alarm.id })).waveform;
}

const describeSpan = ({ fromMs, toMs }: TimeSpan): string =>
  `${formatDayAndTime(fromMs)} to ${formatDayAndTime(toMs)}`;

/** The pages of the report on the last `lengthMs` of the bed's stay. */
export async function loadReport(bed: Bed, lengthMs: number): Promise<string> {
  const span = await recentSpan(bed, lengthMs);
  const [findings, limits] = await Promise.all([loadFindings(bed, span), describeOwnLimits(bed)]);
  const blocks = await composeReport({
    findings,
    clock: WALL_CLOCK,
    alarmTitle,
    remarks: { Limits: limits },
    loadSignal: (wanted) => Promise.all(wanted.map((each) => loadExcerpt(bed, each))),
  });
  const title = lengthMs === Infinity ? 'ECG report of the stay' : 'ECG shift report';
  return pagesOf(headingOf(bed, title, describeSpan(span)), blocks).html;
}
