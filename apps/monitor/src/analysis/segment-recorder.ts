import type { BeatShape, SampleBlock } from '@wardbeat/protocol';
import { joinPacked, packEvent, type StoredEvent } from '../store/segments/event-codec';
import type { Finding, Segment, Stay } from '../store/segments/segment';
import { packWaveform } from '../store/segments/waveform-codec';
import { OpenRun } from './open-run';

/** A burst or a fast replay is cut into segments of about this much signal. */
export const MAX_SEGMENT_MS = 10_000;

/** Collects one bed's samples and events, and packs them into segments. A gap ends a segment. */
export class SegmentRecorder {
  private run?: OpenRun;
  private events: string[] = [];
  private beatCount = 0;
  private vitals?: string;
  private findings?: Finding[];
  private signal?: Segment['signal'];
  private shapes?: BeatShape[];
  private startMs = NaN;
  private endMs = -Infinity;
  private lastCutMs = -Infinity;

  constructor(
    private readonly stay: Stay,
    private readonly emit: (segment: Segment) => void,
  ) {}

  isContinuedBy(block: SampleBlock): boolean {
    return this.run?.isContinuedBy(block) ?? false;
  }

  addBlock(block: SampleBlock, startMs: number, endMs: number): void {
    if (!this.run?.hasSignalOf(block)) {
      this.cut();
      this.run = new OpenRun(block);
      this.signal = { fs: block.rateHz, leads: [...block.leads] };
    } else if (!this.run.isContinuedBy(block)) {
      this.cut();
    }
    this.extendTo(endMs);
    this.run.add(block, startMs, endMs);
  }

  addEvent(event: StoredEvent): void {
    this.extendTo(Math.max(event.t, this.endMs));
    const packed = packEvent(event);
    this.events.push(packed);
    if (event.type === 'vitals') this.vitals = packed;
    else if (event.type === 'beat' && !event.method) this.beatCount++;
    else (this.findings ??= []).push(event);
  }

  setShapes(shapes: BeatShape[]): void {
    this.shapes = shapes;
  }

  cut(): void {
    if (Number.isNaN(this.startMs)) return;
    const { ward, bed, stay } = this.stay;
    const { beatCount, findings, signal, shapes } = this;
    const events = this.events.length > 0 ? joinPacked(this.events) : null;
    const vitals = this.vitals && joinPacked([this.vitals]);
    const endMs = Math.max(this.endMs, this.lastCutMs + 1);
    const run = this.run?.take();

    this.events = [];
    this.beatCount = 0;
    this.vitals = this.findings = this.signal = this.shapes = undefined;
    this.startMs = NaN;
    this.lastCutMs = endMs;
    const waveform = run ? packWaveform([run]) : null;
    this.emit({ ward, bed, stay, endMs, waveform, events, beatCount, vitals, findings, signal, shapes });
  }

  private extendTo(ms: number): void {
    if (ms - this.startMs >= MAX_SEGMENT_MS) this.cut();
    if (Number.isNaN(this.startMs)) this.startMs = ms;
    this.endMs = Math.max(this.endMs, ms);
  }
}
