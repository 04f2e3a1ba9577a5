import { setImmediate as nextTurn } from 'node:timers/promises';
import { chooseLead } from '@wardbeat/display';
import type { Outline } from '@wardbeat/protocol';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { TimeRange } from '../store/time-range';

/** Alarms wait for no longer than this many runs take. */
const RUNS_PER_TURN = 200;
const UV_PER_MV = 1000;

/** The lowest and highest sample of each lead in each step, in mV. It is NaN where there is none to trust. */
export class Envelope {
  readonly leads = new Map<string, { lowMv: Float32Array; highMv: Float32Array }>();
  /** Also those that were not wanted. */
  readonly leadNames = new Set<string>();
  private readonly steps: number;

  constructor(
    readonly range: TimeRange,
    readonly stepMs: number,
    private readonly choose: (leads: readonly string[]) => readonly string[],
  ) {
    this.steps = Math.ceil((range.to - range.from) / stepMs);
  }

  async read(runs: AsyncIterable<WaveformRun>): Promise<this> {
    let count = 0;
    for await (const run of runs) {
      for (const lead of run.leads) this.leadNames.add(lead);
      // A loose electrode gives a flat line, which must not look like asystole.
      if (!run.leadOff) for (const lead of this.choose(run.leads)) this.add(run, lead);
      if (++count % RUNS_PER_TURN === 0) await nextTurn();
    }
    return this;
  }

  private add({ t, endMs, leads, samplesMv }: WaveformRun, lead: string): void {
    const samples = samplesMv[leads.indexOf(lead)];
    if (!samples) return;
    const blank = (): Float32Array => new Float32Array(this.steps).fill(NaN);
    const { lowMv, highMv } = this.leads.get(lead) ?? { lowMv: blank(), highMv: blank() };
    this.leads.set(lead, { lowMv, highMv });
    const [first, stepsPerSample] = [
      (t - this.range.from) / this.stepMs,
      (endMs - t) / samples.length / this.stepMs,
    ];
    for (let index = 0; index < samples.length; index++) {
      const mv = samples[index];
      const step = Math.floor(first + index * stepsPerSample);
      if (Number.isNaN(mv) || step < 0 || step >= this.steps) continue;
      if (!(lowMv[step] <= mv)) lowMv[step] = mv;
      if (!(highMv[step] >= mv)) highMv[step] = mv;
    }
  }
}

/** Of `lead`, or by default of whichever is lead II or else the first at each time, so that a change of leads hides nothing. */
export async function outlineOf(
  runs: AsyncIterable<WaveformRun>,
  range: TimeRange,
  step: number,
  lead?: string,
): Promise<Outline> {
  const envelope = await new Envelope(range, step, (leads) => [lead ?? chooseLead(leads) ?? '']).read(runs);
  const found = [...envelope.leads.values()];
  const inUv = (side: 'lowMv' | 'highMv'): (number | null)[] => {
    const values = new Array<number | null>(Math.ceil((range.to - range.from) / step)).fill(null);
    for (const each of found)
      each[side].forEach((mv, index) => Number.isNaN(mv) || (values[index] = Math.round(mv * UV_PER_MV)));
    return values;
  };
  const leads = [...envelope.leadNames];
  return {
    from: range.from,
    step,
    lead: lead ?? chooseLead(leads) ?? null,
    leads,
    lowUv: inUv('lowMv'),
    highUv: inUv('highMv'),
  };
}
