import { Injectable } from '@nestjs/common';
import { SECOND_MS } from '@wardbeat/display';
import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import type { BeatModel } from '@wardbeat/ecg';
import { analyzeEcg } from '@wardbeat/pipeline';
import {
  type Alarm,
  type AlarmEvent,
  alarmId,
  type AnalysisEvent,
  blockEndS,
  type ReferenceBeat,
  type SampleBlock,
} from '@wardbeat/protocol';
import { aamiClass, type Annotation, type Recording } from '@wardbeat/records';
import { createHash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Subject } from 'rxjs';
import { inSegments, SegmentRecorder } from '../../analysis/segment-recorder';
import { AlarmStore } from '../../store/alarm-store';
import { Database } from '../../store/database';
import type { Segment, Stay } from '../../store/segments/segment';
import { SignalFiles } from '../../store/signal-files';
import { StayStore } from '../../store/stay-store';

const WARD = 'files';
/** A recording's time 0. Kept corrections count from it, so it never changes. */
const RECORDING_START_MS = Date.UTC(2000, 0, 1);
const SEGMENTS_PER_WRITE = 100;
const MAX_NAME_LENGTH = 56;

const epochMs = (timeS: number): number => RECORDING_START_MS + Math.round(timeS * SECOND_MS);

export interface RecordingToReview {
  recording: Recording;
  reference: readonly Annotation[];
  model?: BeatModel;
  /** It may throw to stop the analysis. */
  onProgress(doneS: number): void;
}

/**
 * The files of `wardbeat review`, each as a stay that has ended. They go straight into that command's own store:
 * they are no part of a ward's state, and so raise nothing.
 */
@Injectable()
export class Recordings {
  isReviewOnly = false;
  private readonly references = new Map<string, ReferenceBeat[]>();

  constructor(
    private readonly database: Database,
    private readonly files: SignalFiles,
    private readonly alarms: AlarmStore,
    private readonly stays: StayStore,
  ) {}

  referenceOf({ ward, bed }: Omit<Stay, 'stay'>): ReferenceBeat[] | undefined {
    return ward === WARD ? this.references.get(bed) : undefined;
  }

  /** The `fingerprint` is of the first lead's samples, whatever the file is called. */
  async add(source: RecordingToReview): Promise<{ stay: Stay; fingerprint: string }> {
    const { name, rateHz, leads } = source.recording;
    const stay = { ward: WARD, bed: this.freeName(name), stay: 0 };
    const reference = source.reference.flatMap(({ t, symbol }) => {
      const beatClass = aamiClass(symbol);
      return beatClass ? { t: epochMs(t), class: beatClass } : [];
    });
    this.references.set(
      stay.bed,
      reference.sort((a, b) => a.t - b.t),
    );
    const { alarms, endMs, fingerprint } = await this.analyse(stay, source);
    const about = {
      label: name,
      signal: { fs: rateHz, leads: [...leads] },
      recording: { hasReference: reference.length > 0 },
    };
    this.database.transaction(() => {
      for (const alarm of pastAlarms(stay, alarms, endMs)) this.alarms.write(alarm, Date.now());
      this.stays.write(
        { ...stay, ...about, admittedAt: RECORDING_START_MS, dischargedAt: endMs },
        Date.now(),
      );
    });
    return { stay, fingerprint };
  }

  private freeName(recordName: string): string {
    const plain = recordName.replace(/[^\w-]/g, '_').slice(0, MAX_NAME_LENGTH) || 'recording';
    let name = plain;
    for (let count = 2; this.references.has(name); count++) name = `${plain}-${count}`;
    return name;
  }

  private async analyse(
    stay: Stay,
    { recording, model, onProgress }: RecordingToReview,
  ): Promise<{ alarms: AlarmEvent[]; endMs: number; fingerprint: string }> {
    const segments: Segment[] = [];
    const alarms: AlarmEvent[] = [];
    const recorder = new SegmentRecorder(stay, (segment) => segments.push(segment));
    const write = (): void =>
      this.database.transaction(() =>
        segments.splice(0).forEach((each) => this.files.main.write(each, Date.now())),
      );
    const hash = createHash('sha256').update(String(recording.rateHz));
    const blocks$ = new Subject<SampleBlock>();
    let failure: unknown;
    blocks$.pipe(analyzeEcg({ model })).subscribe({
      next: (event: AnalysisEvent) =>
        event.type === 'alarm' ? alarms.push(event) : recorder.addEvent({ ...event, t: epochMs(event.t) }),
      error: (error: unknown) => (failure = error),
    });

    let endS = 0;
    for (const whole of recording.blocks()) {
      hash.update(whole.samplesMv[0]);
      for (const block of inSegments(whole)) {
        endS = blockEndS(block);
        recorder.record(block, epochMs(block.startS), epochMs(endS), blocks$);
      }
      if (failure) throw failure;
      if (segments.length < SEGMENTS_PER_WRITE) continue;
      write();
      await nextTurn();
      onProgress(endS);
    }
    blocks$.complete();
    if (failure) throw failure;
    recorder.cut();
    write();
    return { alarms, endMs: epochMs(endS), fingerprint: hash.digest('hex') };
  }
}

/** One that goes on at the recording's end ends there. */
function pastAlarms(stay: Stay, events: readonly AlarmEvent[], endMs: number): Alarm[] {
  const alarms: Alarm[] = [];
  for (const event of events) {
    const [{ kind }, t, onset] = [event, epochMs(event.t), epochMs(event.onset)];
    if (event.state === 'cleared') {
      const ending = { t, endDecidedAt: t, endedAt: epochMs(event.endedAt ?? event.t) };
      Object.assign(alarms.findLast((alarm) => alarm.kind === kind) ?? {}, ending);
      continue;
    }
    const before = event.repeat ? alarms.findLast((alarm) => alarm.kind === kind) : undefined;
    alarms.push({
      ...event,
      ...stay,
      id: alarmId(stay, kind, t),
      state: 'cleared',
      seq: 0,
      t: endMs,
      onset,
      raisedAt: t,
      waitingSince: t,
      endedAt: endMs,
      repeatOf: before?.repeatOf ?? before?.id,
      acknowledgedAt: null,
      acknowledgedBy: null,
      latched: false,
      masked: false,
      escalated: false,
      silent: ALARM_CATALOGUE[kind].silent,
      verdict: null,
    });
  }
  return alarms;
}
