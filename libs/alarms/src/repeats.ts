import { type AlarmEvent, type AlarmKind, LETHAL_KINDS } from '@wardbeat/protocol';

type Evidence = AlarmEvent['evidence'];

/** An alarm and its repeats so far. */
export interface Series {
  /** Repeats are held against the first, so that a decline in small steps is noticed too. */
  readonly firstEvidence: Evidence;
  /** When the condition last ended. */
  readonly endedS: number;
}

/** Each change of device may be another patient. */
const NEVER_REPEATS: readonly AlarmKind[] = [...LETHAL_KINDS, 'device-changed'];

const FASTER = { rateBpm: 1.2 };
const SLOWER = { rateBpm: 0.8 };

/** The factor by which a piece of evidence is clearly worse. Other kinds have no degrees, or a higher alarm. */
const CLEARLY_WORSE: Partial<Record<AlarmKind, Evidence>> = {
  'extreme-bradycardia': SLOWER,
  'extreme-tachycardia': FASTER,
  bradycardia: SLOWER,
  tachycardia: FASTER,
  svt: FASTER,
  'pvc-run': { beats: 2 },
};

export function canWorsen(kind: AlarmKind): boolean {
  return kind in CLEARLY_WORSE;
}

export function isClearlyWorse(kind: AlarmKind, evidence: Evidence, first: Evidence): boolean {
  return Object.entries(CLEARLY_WORSE[kind] ?? {}).some(([name, factor]) => {
    const ratio = evidence[name] / first[name];
    return factor > 1 ? ratio >= factor : ratio <= factor;
  });
}

/** Whether an alarm that is raised at `nowS` only continues the last series of its kind. */
export function isRepeat(
  kind: AlarmKind,
  evidence: Evidence,
  nowS: number,
  last: Series,
  repeatS: number,
): boolean {
  const sinceEndS = nowS - last.endedS;
  // A device's clock that was set back tells nothing about how long ago that was.
  const isRecent = sinceEndS >= 0 && sinceEndS < repeatS;
  return isRecent && !NEVER_REPEATS.includes(kind) && !isClearlyWorse(kind, evidence, last.firstEvidence);
}
