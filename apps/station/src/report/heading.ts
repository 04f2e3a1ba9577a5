import {
  type Clock,
  elapsedClock,
  formatDay,
  formatDayAndTime,
  type TimeSpan,
  WALL_CLOCK,
} from '@wardbeat/display';
import type { Bed, StaySummary } from '@wardbeat/protocol';
import type { Heading } from '@wardbeat/report';

/** A bed with its patient, a past stay or a recording. */
export type Subject = Pick<Bed, 'ward' | 'bed' | 'stay' | 'label' | 'patient' | 'admittedAt'> &
  Pick<StaySummary, 'recording'>;

export function clockOf({ recording, admittedAt }: Subject): Clock {
  return recording ? elapsedClock(admittedAt ?? 0) : WALL_CLOCK;
}

export function headingOf(
  { ward, bed, label, patient, recording }: Subject,
  title: string,
  { fromMs, toMs }: TimeSpan,
): Heading {
  if (recording)
    return {
      title,
      name: label,
      details: 'Recording',
      date: `Analysed on ${formatDay(Date.now())}. Times count from the start`,
    };
  const place = `${ward} ${bed}`;
  const name = patient?.name || label || place;
  const details = [patient?.recordNumber, place, label].filter((text) => text && text !== name).join(' · ');
  return { title, name, details, date: `${formatDayAndTime(fromMs)} to ${formatDayAndTime(toMs)}` };
}
