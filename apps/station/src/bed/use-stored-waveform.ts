import { type TimeSpan, Waveform } from '@wardbeat/display';
import { useMemo } from 'preact/hooks';
import { loadWaveform } from '../api/history';
import type { StayId } from '../api/routes';
import { nowMs } from '../state/clock';
import type { LiveBed } from '../state/live-bed';
import { useResource } from '../ui/use-resource';
import { useThrottled } from '../ui/use-throttled';

/** Loading goes by blocks, with one to spare on each side, so that scrolling finds its signal there. */
const BLOCK_MS = 15_000;
const REFRESH_NEAR_PRESENT_MS = 2000;

export interface StoredWaveform {
  waveform: Waveform;
  known: TimeSpan;
  problem?: string;
}

/** The signal in and around `span`. Until the store answers, it is what the live trace held. */
export function useStoredWaveform(
  stay: StayId,
  live: LiveBed | undefined,
  span: TimeSpan,
  revision: number,
): StoredWaveform {
  const snapshot = useMemo(() => live?.waveform.snapshot() ?? new Waveform(), [live]);
  const fromMs = useThrottled((Math.floor(span.fromMs / BLOCK_MS) - 1) * BLOCK_MS);
  const toMs = fromMs + (Math.ceil((span.toMs - span.fromMs) / BLOCK_MS) + 3) * BLOCK_MS;
  const presentMs = (): number => Math.max(nowMs.peek(), live?.waveform.span?.toMs ?? 0);

  async function load(): Promise<StoredWaveform> {
    const waveform = await loadWaveform(stay, { fromMs, toMs });
    // Signal that is still on its way to the store is not a gap.
    const isArriving = toMs > presentMs() && (live?.freshness.peek() ?? 'live') === 'live';
    return { waveform, known: { fromMs, toMs: isArriving ? (waveform.span?.toMs ?? fromMs) : toMs } };
  }

  const { value, problem } = useResource(
    load,
    [fromMs, toMs, revision],
    toMs > presentMs() ? REFRESH_NEAR_PRESENT_MS : undefined,
  );
  return value ?? { waveform: snapshot, known: snapshot.span ?? { fromMs, toMs: fromMs }, problem };
}
