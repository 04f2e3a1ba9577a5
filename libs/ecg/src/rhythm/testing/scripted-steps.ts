import type { BeatClass } from '@wardbeat/protocol';
import { Floats } from '../../kernels/arena';
import { PatientMemory } from '../../snapshot/patient-memory';
import { type Beat, type BeatTick, HISTORY_SAMPLES, type LeadState, TICK_S, TICK_SAMPLES } from '../../ticks';
import { UNJUDGED } from '../../ventricles/ventricles';

const SEARCH_LAG_S = 0.5;
const { at: ringAt, values: filteredMv } = new Floats(HISTORY_SAMPLES);

/** Writes out what beat analysis would give, without a waveform, so that rules can be tested exactly. */
export class Script {
  nowS = 0;
  private readonly written: Beat[] = [];
  private readonly outages: { state: LeadState; fromS: number; toS: number }[] = [];
  private broken = true;

  /**
   * One beat for each letter of a class, `rrS` after the one before. Besides, `W` is a PVC of a second shape,
   * `v` has the shape of a PVC but is called normal, and `P` is paced.
   */
  beats(letters: string, rrS: number, { doubt = 0, gapDoubt = 0 } = {}): this {
    for (const letter of letters) {
      this.nowS += rrS;
      const beatClass = ({ W: 'V', v: 'N', P: 'Q' }[letter] ?? letter) as BeatClass;
      const label = ({ V: 'pvc', W: 'pvc', S: 'apb', P: 'paced' } as const)[letter] ?? 'normal';
      const rr = this.broken ? null : this.nowS - this.written.at(-1)!.event.t;
      this.written.push({
        event: { type: 'beat', t: this.nowS, class: beatClass, label, rr, confidence: 1 },
        shapeId: letter.toUpperCase().charCodeAt(0),
        isOfFamiliarShape: beatClass === 'N',
        amplitudeMv: 1,
        quality: 1,
        doubt,
        gapDoubt,
        pWaveMatch: 1,
      });
      this.broken = false;
    }
    return this;
  }

  sinus(durationS: number, rateBpm = 75): this {
    return this.beats('N'.repeat(Math.round((durationS * rateBpm) / 60)), 60 / rateBpm);
  }

  /** No beats, on a signal in the given state. */
  without(durationS: number, state: LeadState = 'usable'): this {
    this.outages.push({ state, fromS: this.nowS + SEARCH_LAG_S, toS: this.nowS + durationS });
    this.nowS += durationS;
    this.broken ||= state !== 'usable';
    return this;
  }

  *steps(): Iterable<BeatTick> {
    const count = Math.ceil(this.nowS / TICK_S) + 1;
    const memory = new PatientMemory();
    let given = 0;
    for (let tick = 1; tick <= count; tick++) {
      const [endS, last] = [tick * TICK_S, tick === count];
      const searchedS = last ? endS : endS - SEARCH_LAG_S;
      const from = given;
      while (this.written[given]?.event.t <= searchedS) given++;
      const outage = this.outages.find(({ fromS, toS }) => fromS < endS && endS <= toS + 2 * TICK_S);
      const leads = [
        {
          name: 'II',
          filteredMv,
          ringAt,
          state: outage?.state ?? 'usable',
          flatS: 0,
          isAtRest: false,
          quality: 1,
        },
      ];
      const lastQrsS = this.written[given - 1]?.event.t ?? null;
      const beats = this.written.slice(from, given);
      yield {
        endSample: tick * TICK_SAMPLES,
        endS,
        leads,
        leadsChanged: tick === 1,
        chosenLeads: leads,
        beats,
        lastQrsS,
        searchedS,
        ventricles: { ...UNJUDGED, isConducted: true },
        atria: { finding: { rhythm: 'sinus', sinceS: -Infinity }, blockedS: [] },
        memory,
        last,
      };
    }
  }
}
