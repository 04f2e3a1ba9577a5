import { plural, type Waveform } from '@wardbeat/display';
import type { StayDetails } from '@wardbeat/protocol';
import { composeReport, pagesOf, type WantedSignal } from '@wardbeat/report';
import { loadStrip } from '../alarms/strip';
import { loadFindings, loadWaveform, recentSpan } from '../api/history';
import { api } from '../api/routes';
import { describeLimits } from '../limits/limit-text';
import { alarmTitle } from '../state/catalogue';
import { clockOf, headingOf } from './heading';

/** The next shift must know which alarms will not sound as they expect. */
async function describeOwnLimits(stay: StayDetails): Promise<string> {
  const { own, effective } = await api.limits(stay);
  const changes = describeLimits({ ...own, disabled: effective.disabled });
  return `${changes.length > 0 ? `${changes.join('; ')}. Otherwise the` : 'The'} ward’s limits apply.`;
}

async function loadExcerpt(stay: StayDetails, { span, alarm }: WantedSignal): Promise<Waveform> {
  const waveform = await loadWaveform(stay, span);
  return waveform.span || !alarm?.id ? waveform : (await loadStrip({ id: alarm.id })).waveform;
}

/** The pages of the report on the last `lengthMs` of a stay. */
export async function loadReport(stay: StayDetails, lengthMs: number): Promise<string> {
  // A stay that goes on has grown since it was loaded.
  const span = await recentSpan(stay, lengthMs);
  const [findings, limits] = await Promise.all([
    loadFindings(stay, span),
    stay.dischargedAt === null ? describeOwnLimits(stay) : '',
  ]);
  const corrected = findings.beats.filter((beat) => 'original' in beat).length;
  const blocks = await composeReport({
    findings,
    clock: clockOf(stay),
    alarmTitle,
    remarks: {
      Note: stay.patient?.note ?? '',
      Limits: limits,
      Corrections:
        corrected > 0
          ? `A reviewer relabelled ${plural(corrected, 'beat')}. Alarms and rhythms are as they were at the time.`
          : '',
    },
    loadSignal: (wanted) => Promise.all(wanted.map((each) => loadExcerpt(stay, each))),
  });
  return pagesOf(headingOf(stay, lengthMs === Infinity ? 'ECG report' : 'ECG shift report', span), blocks)
    .html;
}
