import { areSameLeads, type Frame } from '@wardbeat/protocol';

/** A frame, and when it reached the service. */
export interface Arrival {
  readonly frame: Frame;
  readonly arrivalMs: number;
  /** The length of its signal at the stated rate. */
  readonly durationMs: number;
}

export function arrivalOf(frame: Frame, arrivalMs: number): Arrival {
  return { frame, arrivalMs, durationMs: (1000 * frame.samplesMv[0].length) / frame.rateHz };
}

export function totalDurationMs(arrivals: readonly Arrival[]): number {
  return arrivals.reduce((sum, { durationMs }) => sum + durationMs, 0);
}

/** What is remembered of a frame once it is placed. Its samples would outlive collections of the nursery. */
export class LastFrame {
  rateHz = NaN;
  leads: readonly string[] = [];
  device: string | undefined = undefined;
  /** NaN for a frame without a time. */
  timeMs = NaN;
  durationMs = NaN;

  constructor(arrival: Arrival) {
    this.become(arrival);
  }

  become({ frame, durationMs }: Arrival): void {
    this.rateHz = frame.rateHz;
    if (!areSameLeads(frame.leads, this.leads)) this.leads = frame.leads;
    if (frame.device !== this.device) this.device = frame.device;
    this.timeMs = frame.timeMs ?? NaN;
    this.durationMs = durationMs;
  }

  hasFormatOf({ rateHz, leads }: Frame): boolean {
    return rateHz === this.rateHz && areSameLeads(leads, this.leads);
  }
}
