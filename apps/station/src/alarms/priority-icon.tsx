import { PRIORITY_NAMES } from '@wardbeat/display';
import type { AlarmPriority } from '@wardbeat/protocol';
import { Info, Siren, TriangleAlert, Wrench, type LucideIcon } from 'lucide-preact';
import type { JSX } from 'preact';

const ICONS: Record<AlarmPriority, LucideIcon> = {
  high: Siren,
  medium: TriangleAlert,
  low: Info,
  technical: Wrench,
};

/** Each priority has a shape of its own, so that colour is never the only sign. */
export function PriorityIcon({ priority }: { priority: AlarmPriority }): JSX.Element {
  const Icon = ICONS[priority];
  return (
    <Icon
      class="priority-icon"
      strokeWidth={2.4}
      role="img"
      aria-label={`${PRIORITY_NAMES[priority]} priority`}
    />
  );
}
