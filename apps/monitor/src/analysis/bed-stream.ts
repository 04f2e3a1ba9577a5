import type { AlarmLimits } from '@wardbeat/alarms';
import { DeviceStream, type DropListener, RateGate } from '@wardbeat/devices';
import type { AnalysisOptions, Lesson } from '@wardbeat/pipeline';
import {
  type AlarmEvent,
  type AnalysisEvent,
  blockEndS,
  type Frame,
  type MethodId,
  type SampleBlock,
} from '@wardbeat/protocol';
import { Observable, type Observer } from 'rxjs';
import type { LiveSnapshot, Segment, Stay } from '../store/segments/segment';
import { analyzeFrom } from './analyze-from';
import { beatModelAt } from './beat-model';
import type { BedStart, LiveLesson } from './messages';
import { inSegments, SegmentRecorder } from './segment-recorder';
import type { SnapshotKeeper } from './snapshot-keeper';

/** A ward that connects at one moment must not hand in all its snapshots at one moment. */
const SNAPSHOT_EVERY = { longestS: 60, spreadS: 20 };

/** What a stream needs from its bed. */
export interface StreamOwner {
  readonly stay: Stay;
  readonly run: number;
  readonly beatModel?: string;
  readonly limits$: Observable<AlarmLimits>;
  readonly methods$: Observable<MethodId[]>;
  readonly relearn$: Observable<void>;
  readonly snapshots: Pick<SnapshotKeeper, 'latest' | 'refuse'>;
  readonly lessons: readonly LiveLesson[];
  readonly onDrop: DropListener;
  readonly hasBadRate: boolean;
  openClinicalConditions(): BedStart['open'];
  onSegment(segment: Segment): void;
  onSnapshot(snapshot: LiveSnapshot): void;
  onAlarm(event: AlarmEvent): void;
}

/** One unbroken run of the analysis over a device's frames, with stream time turned into epoch time. */
export class BedStream {
  /** Seconds of signal analysed so far, gaps aside. */
  signalS = 0;
  /** The time of the newest sample. */
  endMs = NaN;
  readonly gate: RateGate;
  private readonly device: DeviceStream;
  private readonly recorder: SegmentRecorder;
  private endS = 0;
  private lessons: readonly Lesson[];
  private analysis?: Observer<SampleBlock>;
  private failure?: { error: unknown };

  constructor(
    private readonly owner: StreamOwner,
    startMs: number,
  ) {
    this.device = new DeviceStream(owner.onDrop, startMs);
    this.gate = new RateGate(this.device.rate, (event) => this.take(event), owner.hasBadRate);
    this.lessons = owner.lessons;
    this.recorder = new SegmentRecorder(owner.stay, (segment) => owner.onSegment(segment));
  }

  /** This, `flush` and `end` throw what the analysis throws; the stream is then of no more use. */
  push(frame: Frame, arrivalMs: number): void {
    const blocks = this.device.push(frame, arrivalMs);
    this.gate.review(this.endS);
    for (const block of blocks) this.analyze(block);
  }

  flush(nowMs: number): void {
    for (const block of this.device.flush(nowMs)) this.analyze(block);
  }

  teach(lessons: readonly LiveLesson[]): void {
    this.lessons = lessons.map(({ id, label, timesMs }) => {
      const family = new Set(timesMs);
      return { id, label, includes: timesMs && ((timeS) => family.has(this.device.toEpochMs(timeS))) };
    });
  }

  cutSegment(): void {
    this.recorder.cut();
  }

  end(): void {
    this.flush(Infinity);
    this.analysis?.complete();
    this.recorder.cut();
    if (this.failure) throw this.failure.error;
  }

  private analyze(block: SampleBlock): void {
    const parts = inSegments(block);
    if (parts.length > 1) return parts.forEach((part) => this.analyze(part));

    const endS = (this.endS = blockEndS(block));
    this.signalS += endS - block.startS;
    this.endMs = this.device.toEpochMs(endS);
    const startMs = this.device.toEpochMs(block.startS);
    this.recorder.record(block, startMs, this.endMs, (this.analysis ??= this.startAnalysis()));
    if (this.failure) throw this.failure.error;
  }

  /** Waits for the first block, because only then is it known where stream time begins. */
  private startAnalysis(): Observer<SampleBlock> {
    const { limits$, methods$, relearn$, snapshots } = this.owner;
    const originMs = this.device.toEpochMs(0);
    const openAlarms = this.owner
      .openClinicalConditions()
      .map(({ kind, onset }) => ({ kind, onset: Math.min(0, (onset - originMs) / 1000) }));
    const options: AnalysisOptions = {
      model: beatModelAt(this.owner.beatModel),
      limits: limits$,
      methods: methods$,
      relearn$,
      lessons: () => this.lessons,
      openAlarms,
      vitals: true,
      snapshotEveryS: SNAPSHOT_EVERY.longestS - (this.owner.run % SNAPSHOT_EVERY.spreadS),
      onShapes: (shapes) => this.recorder.setShapes(shapes),
      onSnapshot: ({ t, bytes }) => {
        if (this.gate.isOpen) this.owner.onSnapshot({ takenAt: this.device.toEpochMs(t), bytes });
      },
    };
    // A Subject would do, with five more objects to fetch for each frame.
    let input!: Observer<SampleBlock>;
    new Observable<SampleBlock>((subscriber) => void (input = subscriber))
      .pipe(analyzeFrom(snapshots.latest, originMs, options, (cause) => snapshots.refuse(cause)))
      .subscribe({
        next: (event) => this.gate.pass(event),
        error: (error: unknown) => (this.failure = { error }),
      });
    return input;
  }

  private take(event: AnalysisEvent): void {
    const t = this.device.toEpochMs(event.t);
    // The analysis is done with an event once it has emitted it.
    if (event.type !== 'alarm') return this.recorder.addEvent(Object.assign(event, { t }));
    const end = event.endedAt !== undefined && { endedAt: this.device.toEpochMs(event.endedAt) };
    this.owner.onAlarm({ ...event, t, onset: this.device.toEpochMs(event.onset), ...end });
  }
}
