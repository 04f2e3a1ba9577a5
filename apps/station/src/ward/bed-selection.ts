import type { Alarm, Bed } from '@wardbeat/protocol';
import { urgencyRank } from '../state/alarm-order';

/** Every word of the search is somewhere in the bed's ward, name or label, or its patient's name or number. */
export function matchesSearch(
  { ward, bed, label, patient }: Pick<Bed, 'ward' | 'bed' | 'label' | 'patient'>,
  search: string,
): boolean {
  const text = `${ward}/${bed} ${label} ${patient?.name ?? ''} ${patient?.recordNumber ?? ''}`.toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

const QUIET_RANK = 1000;

/** Beds of equal urgency keep their order, and a silent alarm moves none, so that tiles seldom jump. */
export function sortByUrgency(beds: readonly Bed[], topAlarmOf: (bed: Bed) => Alarm | undefined): Bed[] {
  function rankOf(bed: Bed): number {
    const alarm = topAlarmOf(bed);
    if (alarm && !alarm.silent) return urgencyRank(alarm);
    return bed.state === 'monitoring' ? QUIET_RANK : QUIET_RANK + 1;
  }
  return beds.toSorted((a, b) => rankOf(a) - rankOf(b));
}
