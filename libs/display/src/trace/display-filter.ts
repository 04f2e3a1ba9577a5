const BASELINE_CUTOFF_HZ = 0.3;
const MAINS_HZ = [50, 60];
/** A wider notch rings after each QRS, and puts ripples on the ST segment. */
const NOTCH_WIDTH_HZ = 0.5;

/** Takes one frequency out, and leaves the level of the rest. */
class Notch {
  private readonly gain: number;
  private readonly cosine: number;
  private first = 0;
  private second = 0;

  constructor(centreHz: number, rateHz: number) {
    this.gain = 1 / (1 + Math.tan((Math.PI * NOTCH_WIDTH_HZ) / rateHz));
    this.cosine = Math.cos((2 * Math.PI * centreHz) / rateHz);
  }

  next(input: number): number {
    const output = this.gain * input + this.first;
    this.first = 2 * this.gain * this.cosine * (output - input) + this.second;
    this.second = this.gain * input - (2 * this.gain - 1) * output;
    return output;
  }
}

/** The "monitor" filter of one lead: keeps the trace centred and free of mains hum. For the eye only. */
export class DisplayFilter {
  private readonly follow: number;
  private readonly notches: Notch[];
  private baselineMv = NaN;

  constructor(rateHz: number) {
    this.follow = 1 - Math.exp((-2 * Math.PI * BASELINE_CUTOFF_HZ) / rateHz);
    this.notches = MAINS_HZ.filter((hz) => hz < rateHz / 2).map((hz) => new Notch(hz, rateHz));
  }

  apply(samplesMv: Float32Array): Float32Array {
    return samplesMv.map((mv) => this.next(mv));
  }

  private next(mv: number): number {
    // After a missing sample the electrode may come back at any level, so the baseline starts afresh.
    if (Number.isNaN(mv) || Number.isNaN(this.baselineMv)) this.baselineMv = mv;
    if (Number.isNaN(mv)) return NaN;
    this.baselineMv += this.follow * (mv - this.baselineMv);
    let filteredMv = mv - this.baselineMv;
    for (const notch of this.notches) filteredMv = notch.next(filteredMv);
    return filteredMv;
  }
}
