import type { MethodId, RhythmEvent } from '@wardbeat/protocol';
import { firstOf } from '../../signal/merge-rows';
import type { SignalHistory } from '../../signal/signal-history';
import type { StoredEvent } from '../../store/segments/event-codec';
import type { Stay } from '../../store/segments/segment';
import { NEWEST_FIRST } from '../../store/time-range';

/** A replay brings no beat or vitals from further before the last stored sample. */
const RECENT_MS = 30_000;

/** Where the last owner left a stay's history. */
export interface StoredEnd {
  readonly lastSampleAt: number | null;
  readonly rhythm?: RhythmEvent;
  /** The last of each other type and method. */
  readonly events: StoredEvent[];
}

export async function readStoredEnd(
  history: SignalHistory,
  stay: Stay,
  methods: MethodId[],
): Promise<StoredEnd> {
  const lastSampleAt = await history.lastSampleAt(stay);
  const recent = { ...NEWEST_FIRST, from: (lastSampleAt ?? 0) - RECENT_MS };
  const opinions = methods.flatMap((method) =>
    (['beat', 'window'] as const).map((type) =>
      history.findings(stay, NEWEST_FIRST, { type, method, limit: 1 }),
    ),
  );
  const [[rhythm], ...events] = await Promise.all([
    history.findings(stay, NEWEST_FIRST, { type: 'rhythm', limit: 1 }),
    firstOf(history.beats(stay, recent)),
    firstOf(history.vitalsBySecond(stay, recent)),
    ...opinions,
  ]);
  return {
    lastSampleAt,
    rhythm: rhythm as RhythmEvent,
    events: events.flat().filter((event) => event !== undefined),
  };
}
