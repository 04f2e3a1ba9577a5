import { computed, signal } from '@preact/signals';
import { bedKey, SYSTEM_BED, type Alarm, type Bed, type BedEvent, type BedAddress } from '@wardbeat/protocol';
import { nowMs } from './clock';

/** Bed 2 comes before bed 10. */
const collator = new Intl.Collator('en', { numeric: true });

export const bedsByKey = signal<ReadonlyMap<string, Bed>>(new Map());

export const beds = computed(() =>
  [...bedsByKey.value.values()].sort(
    (a, b) => collator.compare(a.ward, b.ward) || collator.compare(a.bed, b.bed),
  ),
);

export const wards = computed(() => [...new Set(beds.value.map(({ ward }) => ward))]);

export function setBeds(all: readonly Bed[]): void {
  bedsByKey.value = new Map(all.map((bed) => [bedKey(bed), bed]));
}

export function applyBedEvent(event: BedEvent): void {
  const changed = new Map(bedsByKey.value);
  if (event.removed) changed.delete(bedKey(event));
  else changed.set(bedKey(event), event);
  bedsByKey.value = changed;
}

export function isSystem({ ward }: BedAddress): boolean {
  return ward === SYSTEM_BED.ward;
}

/** A bare number would be lost among the other numbers on screen. */
export function nameInWard({ bed }: BedAddress): string {
  return /^\d/.test(bed) ? `Bed ${bed}` : bed;
}

/** The ward is left out while there is only one. */
export function bedName(id: BedAddress): string {
  if (isSystem(id)) return 'Monitor';
  return wards.value.length > 1 ? `${id.ward} ${id.bed}` : nameInWard(id);
}

/** The name, then the label. */
export function whoIsIn({ label, patient }: Pick<Bed, 'label' | 'patient'>): string {
  return [patient?.name, label].filter(Boolean).join(' · ');
}

export function audioPauseLeftMs(id: BedAddress): number {
  const untilMs = bedsByKey.value.get(bedKey(id))?.audioPausedUntil;
  return untilMs && untilMs > nowMs.peek() ? Math.max(0, untilMs - nowMs.value) : 0;
}

/** The alarm's bed, as long as the same patient is in it: an old alarm must not show under a new label. */
export function currentBedOf(alarm: Alarm): Bed | undefined {
  const bed = bedsByKey.value.get(bedKey(alarm));
  return bed?.stay === alarm.stay ? bed : undefined;
}
