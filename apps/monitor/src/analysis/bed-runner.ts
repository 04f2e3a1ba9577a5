import type { AlarmLimits } from '@wardbeat/alarms';
import { arrivalOf, type DropListener } from '@wardbeat/devices';
import {
  type AlarmEvent,
  type AlarmKind,
  batteryOfStatus,
  bedKey,
  bedTopic,
  decodeStatus,
  type Frame,
  type MethodId,
} from '@wardbeat/protocol';
import { BehaviorSubject, Subject } from 'rxjs';
import { type LiveSnapshot, type Segment, type Stay, stayOf } from '../store/segments/segment';
import type { WaveformRun } from '../store/segments/waveform-codec';
import { technicalEvent } from '../ward/alarms/technical-event';
import type { CarePlan } from '../ward/beds/care-plans';
import { BedStream, type StreamOwner } from './bed-stream';
import { DeviceWatch } from './device-watch';
import type { BedStart, LiveLesson } from './messages';
import type { ReportDraft } from './report-draft';
import { SnapshotKeeper } from './snapshot-keeper';
import { StreamPlacer } from './stream-placer';

/** The runner raises these itself, and clears each after this many seconds of analysed signal. */
const RECOVERY_S: Partial<Record<AlarmKind, number>> = { 'no-signal': 1, 'analysis-error': 10 };

/** After this long a device is taken to be gone: its last beats are flushed, and only its snapshot is kept. */
const END_STREAM_AFTER_MS = 600_000;

/** One monitored bed. It watches for silence, and starts a new stream when one ends or fails. */
export class BedRunner implements StreamOwner {
  readonly stay: Stay;
  readonly beatModel?: string;
  readonly limits$: BehaviorSubject<AlarmLimits>;
  readonly methods$: BehaviorSubject<MethodId[]>;
  readonly relearn$ = new Subject<void>();
  readonly snapshots: SnapshotKeeper;
  readonly run: number;
  lessons: readonly LiveLesson[];
  private readonly placer: StreamPlacer;
  private readonly devices: DeviceWatch;
  /** The onset of each open condition. */
  private readonly open: Map<AlarmKind, number>;
  /** How much more signal each of the runner's own open conditions waits for. */
  private readonly recoveringS = new Map<AlarmKind, number>();
  private stream: BedStream | null = null;
  /** It stays on the rounds until the next one starts. */
  private isStopped = false;
  private lastSignalAt: number;
  private lastSampleMs: number;
  private hasHadSignal = false;

  constructor(
    start: BedStart,
    private readonly draft: ReportDraft,
  ) {
    this.stay = stayOf(start);
    this.run = start.run;
    this.lessons = start.lessons ?? [];
    this.beatModel = start.beatModel;
    this.snapshots = new SnapshotKeeper(this.stay, draft, start.snapshot);
    this.placer = new StreamPlacer(start.history, start.replayUntilMs);
    const isContested = start.open.some(({ kind }) => kind === 'second-device');
    this.devices = new DeviceWatch({ device: start.device ?? {}, isContested }, start.nowMs);
    this.limits$ = new BehaviorSubject(start.limits);
    this.methods$ = new BehaviorSubject(start.methods);
    this.open = new Map(start.open.map(({ kind, onset }) => [kind, onset]));
    this.lastSignalAt = this.lastSampleMs = start.nowMs;
    for (const { kind } of start.open) this.awaitRecovery(kind);
    if (start.failure) this.raiseAnalysisError(start.failure);
  }

  readonly onDrop: DropListener = (cause, message) => {
    if (cause === 'second-device') this.devices.seeContest(this.lastSignalAt);
    this.draft.reject({ topic: bedTopic(this.stay, 'samples'), address: this.stay, cause, message });
  };

  /** While this is true the bed takes no frames. */
  get isAsking(): boolean {
    return this.placer.isAsking;
  }

  get hasBadRate(): boolean {
    return this.open.has('bad-rate');
  }

  /** If the bed `isAsking` afterwards, the frame was not taken, and must be pushed again after `answer`. */
  push(frame: Frame, arrivalMs: number): void {
    if (this.stream?.gate.isSpent) this.endStream();
    if (!this.stream || this.placer.isChecking) this.place(frame, arrivalMs);
    if (this.isAsking) return;
    if (!this.placer.isReplayed(arrivalMs)) this.devices.seeFrame(frame, arrivalMs);
    this.drive(arrivalMs, (stream) => stream.push(frame, arrivalMs));
  }

  takeStatus(payload: Uint8Array, arrivalMs: number): void {
    if (decodeStatus(payload) === 'ended') return this.endRecording(arrivalMs);
    const batteryPercent = batteryOfStatus(payload);
    if (batteryPercent !== undefined) this.devices.seeBattery(batteryPercent);
  }

  answer(runs: readonly WaveformRun[]): void {
    this.placer.answer(runs);
  }

  /** Called twice a second. */
  visit(nowMs: number, { cutSegment, watchSilence }: { cutSegment: boolean; watchSilence: boolean }): void {
    if (this.isStopped) return;
    this.drive(nowMs, (stream) => {
      stream.flush(nowMs);
      if (cutSegment) stream.cutSegment();
    });
    const news = !this.placer.isReplayed(nowMs) && this.devices.news(nowMs);
    if (news) this.draft.report.devices.push({ ...this.stay, ...news, t: this.lastSampleMs });
    if (watchSilence) this.checkSilence(nowMs - this.lastSignalAt);
  }

  /** Silence would otherwise count only once the clock had caught up. */
  onClockSetBack(nowMs: number): void {
    this.lastSignalAt = Math.min(this.lastSignalAt, nowMs);
  }

  replan({ limits, methods }: CarePlan): void {
    this.limits$.next(limits);
    if (String(methods) !== String(this.methods$.value)) this.methods$.next(methods);
  }

  teach(lessons: readonly LiveLesson[]): void {
    this.lessons = lessons;
    this.stream?.teach(lessons);
  }

  relearn(): void {
    this.snapshots.forget();
    this.relearn$.next();
  }

  /** The next recording may be anybody's. In a replay the stored snapshot is from after this, and stays. */
  endRecording(arrivalMs: number): void {
    this.endStream();
    if (this.placer.isReplayed(arrivalMs)) this.snapshots.latest = undefined;
    else this.snapshots.forget();
  }

  endStream(): void {
    this.drive(this.lastSignalAt, (stream) => stream.end());
    this.forgetStream();
  }

  stop(): void {
    this.endStream();
    this.isStopped = true;
  }

  openClinicalConditions(): BedStart['open'] {
    return [...this.open]
      .filter(([kind]) => !RECOVERY_S[kind] && kind !== 'bad-rate')
      .map(([kind, onset]) => ({ kind, onset }));
  }

  onSegment(segment: Segment): void {
    this.draft.report.segments.push(segment);
  }

  /** While a stream goes over the history again, the snapshot that it started from is the later one. */
  onSnapshot(snapshot: LiveSnapshot): void {
    if (snapshot.takenAt >= this.placer.historyEndMs) this.snapshots.keep(snapshot);
  }

  /** The analysis also raises `no-signal`, for a gap in the stream. It is the same episode, and its to clear. */
  onAlarm(event: AlarmEvent): void {
    this.recoveringS.delete(event.kind);
    this.tell(event);
  }

  private place(frame: Frame, arrivalMs: number): void {
    const { placer, stream, run } = this;
    const arrival = arrivalOf(frame, arrivalMs);
    const placement = stream ? placer.follow(arrival, stream.endMs) : placer.begin(arrival);
    if (placement.type === 'ask') {
      this.draft.report.questions.push({ ...this.stay, run, query: placement.query });
    } else if (placement.type === 'start') {
      if (stream) this.endStream();
      this.stream = new BedStream(this, placement.startMs);
    }
  }

  private drive(nowMs: number, work: (stream: BedStream) => void): void {
    const { stream } = this;
    if (!stream) return;
    const signalBeforeS = stream.signalS;
    try {
      work(stream);
    } catch (error) {
      return this.fail(stream, error as Error);
    }
    if (stream.signalS === signalBeforeS) return;
    this.lastSignalAt = nowMs;
    this.lastSampleMs = stream.endMs;
    this.hasHadSignal = true;
    if (this.recoveringS.size > 0) this.recover(stream.signalS - signalBeforeS);
  }

  private fail(stream: BedStream, error: Error): void {
    if (!this.open.has('analysis-error')) {
      this.draft.report.failures.push({ key: bedKey(this.stay), stack: String(error.stack ?? error) });
    }
    stream.cutSegment();
    this.forgetStream();
    this.snapshots.onFailure(this.lastSampleMs);
    this.raiseAnalysisError(error.message);
  }

  private forgetStream(): void {
    if (this.hasHadSignal)
      this.placer.extendHistory({ endMs: this.lastSampleMs, arrivalMs: this.lastSignalAt });
    this.stream = null;
    if (this.open.has('no-signal')) this.awaitRecovery('no-signal');
  }

  private raiseAnalysisError(cause: string): void {
    const reason = `The analysis failed and was started again: ${cause}`;
    this.raise(technicalEvent({ kind: 'analysis-error', state: 'raised', t: this.lastSampleMs, reason }));
  }

  private checkSilence(silentMs: number): void {
    const limitS = this.limits$.value.noSignalS;
    if (silentMs < limitS * 1000) return;
    if (silentMs > END_STREAM_AFTER_MS && this.stream) this.endStream();
    if (this.open.has('no-signal')) return;
    const onset = this.lastSampleMs;
    const reason = `No frame for ${limitS} s`;
    const evidence = { limitS };
    this.raise(
      technicalEvent({ kind: 'no-signal', state: 'raised', t: onset + silentMs, onset, reason, evidence }),
    );
  }

  private raise(event: AlarmEvent): void {
    this.awaitRecovery(event.kind);
    if (!this.open.has(event.kind)) this.tell(event);
  }

  private awaitRecovery(kind: AlarmKind): void {
    const recoveryS = RECOVERY_S[kind];
    if (recoveryS) this.recoveringS.set(kind, recoveryS);
  }

  private recover(signalS: number): void {
    for (const [kind, remainingS] of this.recoveringS) {
      if (remainingS > signalS) this.recoveringS.set(kind, remainingS - signalS);
      else this.onAlarm(technicalEvent({ kind, state: 'cleared', t: this.lastSampleMs }));
    }
  }

  private tell(event: AlarmEvent): void {
    if (event.state === 'raised') this.open.set(event.kind, event.onset);
    else this.open.delete(event.kind);
    this.draft.report.conditions.push({ ...this.stay, run: this.run, event });
  }
}
