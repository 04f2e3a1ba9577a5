import { formatMinute, formatTime, HOUR_MS, MINUTE_MS, SECOND_MS } from '@wardbeat/display';
import type { Alarm, Bed } from '@wardbeat/protocol';
import { ChevronLeft, ChevronRight } from 'lucide-preact';
import type { JSX } from 'preact';
import { api } from '../api/routes';
import { nowMs } from '../state/clock';
import { Button } from '../ui/button';
import { useResource } from '../ui/use-resource';

interface ScrubberProps {
  bed: Bed;
  newestMs: () => number;
  atMs: number | null;
  alarms: readonly Alarm[];
  onPick: (timeMs: number) => void;
  onStep: (direction: number) => void;
}

/** A slider over the last hour, marked with its alarms. */
export function Scrubber({ bed, newestMs, atMs, alarms, onPick, onStep }: ScrubberProps): JSX.Element {
  const stay = useResource(
    async () => (bed.state === 'discharged' ? null : api.stay(bed)),
    [atMs === null],
  ).value;
  const startMs = Math.min(bed.admittedAt ?? 0, stay?.firstSampleAt ?? Infinity);
  const toMs = Math.max(nowMs.value, newestMs());
  const fromMs = Math.min(toMs - MINUTE_MS, Math.max(toMs - HOUR_MS, startMs));
  const percentAt = (timeMs: number): string => `${(100 * (timeMs - fromMs)) / (toMs - fromMs)}%`;
  const marked = alarms.filter(({ silent, endedAt }) => !silent && (endedAt ?? toMs) > fromMs);

  return (
    <div class="row scrubber">
      <Button icon={ChevronLeft} label="Earlier" onClick={() => onStep(-1)} />
      <Button icon={ChevronRight} label="Later" disabled={atMs === null} onClick={() => onStep(1)} />
      <span class="caption">{formatMinute(fromMs)}</span>
      <div class="scrubber-track">
        {marked.map(({ id, priority, onset, endedAt }) => {
          const style = {
            left: percentAt(Math.max(fromMs, onset)),
            right: `calc(100% - ${percentAt(endedAt ?? toMs)})`,
          };
          return <i key={id} data-priority={priority} style={style} />;
        })}
        <input
          type="range"
          aria-label="Time shown"
          aria-valuetext={atMs === null ? 'Live' : formatTime(atMs)}
          min={0}
          max={Math.floor((toMs - fromMs) / SECOND_MS)}
          value={Math.floor(((atMs ?? toMs) - fromMs) / SECOND_MS)}
          onInput={({ currentTarget }) => onPick(fromMs + currentTarget.valueAsNumber * SECOND_MS)}
          onKeyDown={(event) => event.key.startsWith('Arrow') && event.stopPropagation()}
        />
      </div>
      <span class="caption">Now</span>
    </div>
  );
}
