import { formatMinute } from '@wardbeat/display';
import { type Bed, IGNORED_FRAME_EVERY_MS } from '@wardbeat/protocol';
import { BedSingle, CirclePause, Unplug, WifiOff } from 'lucide-preact';
import type { JSX } from 'preact';
import { nowMs } from '../state/clock';
import { isConnected } from '../state/connection';
import type { LiveBed } from '../state/live-bed';

export type TraceState = 'live' | 'waiting' | 'stale' | 'disconnected' | 'standby' | 'discharged';

export function traceState(bed: Bed, live: LiveBed): TraceState {
  if (!isConnected.value) return 'disconnected';
  return bed.state === 'monitoring' ? live.freshness.value : bed.state;
}

const COVERS = {
  stale: { icon: Unplug, text: 'No data' },
  disconnected: { icon: WifiOff, text: 'Not live' },
  standby: { icon: CirclePause, text: 'Standby' },
  discharged: { icon: BedSingle, text: 'Empty bed' },
};

function remarksOn({ standby, ignoredFrameAt }: Bed): string[] {
  const isSending = ignoredFrameAt && nowMs.value - ignoredFrameAt < 2 * IGNORED_FRAME_EVERY_MS;
  const remarks = [standby?.reason, standby?.until && `until ${formatMinute(standby.until)}`];
  return [
    remarks.filter(Boolean).join(', '),
    isSending ? 'A device is sending, and is not monitored' : '',
  ].filter(Boolean);
}

/** Lies over a trace that has stopped, and says why. */
export function SignalCover({ bed, state }: { bed: Bed; state: TraceState }): JSX.Element | null {
  if (state === 'live' || state === 'waiting') return null;
  const { icon: Icon, text } = COVERS[state];
  return (
    <div class="signal-cover" data-state={state}>
      <p class="row">
        <Icon /> {text}
      </p>
      {state === bed.state && remarksOn(bed).map((remark) => <small class="truncate">{remark}</small>)}
    </div>
  );
}
