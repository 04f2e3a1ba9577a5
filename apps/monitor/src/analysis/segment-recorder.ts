import type { BeatShape, SampleBlock } from '@wardbeat/protocol';
import { joinPacked, packEvent, type StoredEvent } from '../store/segments/event-codec';
import type { Finding, Segment, Stay } from '../store/segments/segment';
import { packWaveform } from '../store/segments/waveform-codec';
import { OpenRun } from './open-run';

/** A burst or a fast replay is cut into segments of about this much signal. */
const MAX_SEGMENT_MS = 10_000;

/** The block in pieces that each fit a segment. */
export function inSegments(block: SampleBlock): SampleBlock[] {
  const samples = Math.floor((block.rateHz * MAX_SEGMENT_MS) / 1000);
  if (block.samplesMv[0].length <= samples) return [block];
  return Array.from({ length: Math.ceil(block.samplesMv[0].length / samples) }, (_, part) => ({
    ...block,
    startS: block.startS + (part * samples) / block.rateHz,
    samplesMv: block.samplesMv.map((lead) => lead.subarray(part * samples, (part + 1) * samples)),
  }));
}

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

  /** Samples go before their events, so that a segment ends where its waveform does. A gap's events go first. */
  record(
    block: SampleBlock,
    startMs: number,
    endMs: number,
    analysis: { next(block: SampleBlock): void },
  ): void {
    const isUnbroken = this.run?.isContinuedBy(block);
    if (isUnbroken) this.addBlock(block, startMs, endMs);
    analysis.next(block);
    if (!isUnbroken) this.addBlock(block, startMs, endMs);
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
    const { ward, bed, stay, origin } = this.stay;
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
    this.emit({
      ward,
      bed,
      stay,
      origin,
      endMs,
      waveform,
      events,
      beatCount,
      vitals,
      findings,
      signal,
      shapes,
    });
  }

  private extendTo(ms: number): void {
    if (ms - this.startMs >= MAX_SEGMENT_MS) this.cut();
    if (Number.isNaN(this.startMs)) this.startMs = ms;
    this.endMs = Math.max(this.endMs, ms);
  }
}
