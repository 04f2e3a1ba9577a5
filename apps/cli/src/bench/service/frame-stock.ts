import { FRAME_ENCODERS } from '@wardbeat/simulators';
import { blockOf, type LoadPlan, type Patient, patientsOf } from './load';

/** As long in digits as any time of this century, and unlike anything else in a frame. */
const PLACEHOLDER_MS = 4_321_987_654_321;

const TIME_WRITERS: Record<LoadPlan['format'], (frame: Buffer, at: number, timeMs: number) => number> = {
  binary: (frame, at, timeMs) => frame.writeDoubleLE(timeMs, at) - at,
  json: (frame, at, timeMs) => frame.write(String(timeMs), at, 'latin1'),
};

interface Template {
  readonly bytes: Buffer;
  readonly timeAt: number;
  readonly startMs: number;
  /** The beds that have yet to send it. */
  bedsLeft: number;
}

/** The frames of every bed. Beds that play one patient differ only in their times, so a frame is encoded once. */
export class FrameStock {
  private readonly patients: Patient[];
  private readonly templates: Map<number, Template>[];
  private readonly writeTime: (typeof TIME_WRITERS)[LoadPlan['format']];
  private readonly placeholder: Buffer;

  constructor(private readonly plan: LoadPlan) {
    this.patients = patientsOf(plan);
    this.templates = this.patients.map(() => new Map());
    this.writeTime = TIME_WRITERS[plan.format];
    const room = Buffer.alloc(String(PLACEHOLDER_MS).length);
    this.placeholder = room.subarray(0, this.writeTime(room, 0, PLACEHOLDER_MS));
  }

  /** Frame number `seq` of a bed whose signal began at `originMs`. */
  frame(bed: number, seq: number, originMs: number): Buffer {
    const patient = bed % this.patients.length;
    const template = this.templates[patient].get(seq) ?? this.encode(patient, seq);
    if (--template.bedsLeft === 0) this.templates[patient].delete(seq);
    const frame = Buffer.from(template.bytes);
    this.writeTime(frame, template.timeAt, Math.round(originMs + template.startMs));
    return frame;
  }

  private encode(patient: number, seq: number): Template {
    const { plan, patients } = this;
    const { startS, rateHz, leads, samplesMv } = blockOf(plan, patients[patient], seq);
    const bytes = FRAME_ENCODERS[plan.format]({ rateHz, leads, samplesMv, timeMs: PLACEHOLDER_MS, seq });
    const bedsLeft = Math.ceil((plan.beds - patient) / patients.length);
    const template = { bytes, timeAt: bytes.indexOf(this.placeholder), startMs: 1000 * startS, bedsLeft };
    this.templates[patient].set(seq, template);
    return template;
  }
}
