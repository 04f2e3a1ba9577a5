import { BATTERY_PERCENT, type Bed } from '@wardbeat/protocol';
import { BatteryFull, BatteryLow, BatteryMedium } from 'lucide-preact';
import type { JSX } from 'preact';

const FULL_PERCENT = 70;

/** Nothing for a device that does not tell. */
export function Battery({ bed: { device } }: { bed: Bed }): JSX.Element | null {
  const percent = device?.batteryPercent;
  if (percent === undefined) return null;
  const Icon =
    percent < BATTERY_PERCENT.recovered ? BatteryLow : percent < FULL_PERCENT ? BatteryMedium : BatteryFull;
  return (
    <span class="battery">
      <Icon role="img" aria-label="Battery" /> {Math.floor(percent)}%
    </span>
  );
}
