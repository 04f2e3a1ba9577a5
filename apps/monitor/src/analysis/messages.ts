/* What the bed host and a shard say to each other, within one thread or across two. */
import type { SignalHistory } from '@wardbeat/devices';
import type { AlarmKind, BeatLabel, BedAddress, Device, FrameFault } from '@wardbeat/protocol';
import type { Learned, LiveSnapshot, Reading, Segment, Stay } from '../store/segments/segment';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { CarePlan } from '../ward/beds/care-plans';
import type { Condition, DeviceReport } from '../ward/journal/entries';

export const TICK_MS = 100;
/** A segment is cut every round of half a second, or every other round when they are to be long. */
export const TICKS_PER_ROUND = 500 / TICK_MS;

/** A correction of a whole shape. One that was just made has the times of its latest beats. */
export interface LiveLesson {
  readonly id: string;
  readonly label: BeatLabel;
  readonly timesMs?: readonly number[];
}

export interface BedStart extends Stay, CarePlan {
  /** Tells this start of the bed from earlier ones, whose last results may still be on their way. */
  readonly run: number;
  readonly nowMs: number;
  readonly history?: SignalHistory;
  readonly lessons?: LiveLesson[];
  readonly device?: Device;
  readonly snapshot?: LiveSnapshot;
  /** In a takeover, frames that arrived before this were analysed by the last owner too. */
  readonly replayUntilMs?: number;
  /** Conditions that were open before the start, with their onsets in epoch milliseconds. */
  readonly open: { kind: AlarmKind; onset: number }[];
  /** The path of a beat model to use instead of the shipped one. */
  readonly beatModel?: string;
  /** Why the bed had to be started again, if its thread failed. */
  readonly failure?: string;
}

/** MQTT messages with their payloads end to end, which crosses threads as one transfer. */
export interface MessageBatch {
  readonly topics: string[];
  readonly arrivalsMs: number[];
  readonly ends: number[];
  readonly payloads: Uint8Array<ArrayBuffer>;
}

/** A stay's waveform: that of a range of its times, or all that was stored since a time of the monitor's clock. */
export type SignalQuery = { fromMs: number; toMs: number } | { storedSinceMs: number };

/** A bed needs stored waveform to place a frame, and waits for it. */
export interface SignalQuestion extends Stay {
  readonly run: number;
  readonly query: SignalQuery;
}

export type ShardCommand =
  | { type: 'messages'; batch: MessageBatch }
  | { type: 'tick'; nowMs: number; longSegments: boolean }
  | { type: 'start'; start: BedStart }
  | { type: 'teach'; key: string; lessons: LiveLesson[] }
  | { type: 'replan'; key: string; plan: CarePlan }
  | { type: 'relearn' | 'stop'; key: string }
  | { type: 'forget'; stay: Stay }
  | { type: 'answer'; key: string; run: number; runs: WaveformRun[] }
  | { type: 'close' };

export type RejectionCause = FrameFault | 'too-many-beds' | 'overload' | 'bad-login' | 'forbidden';

export interface Rejection {
  readonly topic: string;
  readonly address: BedAddress | null;
  readonly cause: RejectionCause;
  readonly message: string;
  readonly count: number;
}

export interface ShardReport {
  segments: Segment[];
  learned: Learned[];
  /** Of the segments, made by whoever has stored them. */
  readings: Reading[];
  conditions: (Condition & { run: number })[];
  devices: DeviceReport[];
  questions: SignalQuestion[];
  rejections: Rejection[];
  failures: { key: string; stack: string }[];
  warnings: string[];
  /** Since the last report. */
  batchesDone: number;
  /** The tick that this report answers, if any. */
  tickMs?: number;
  closed?: boolean;
}
