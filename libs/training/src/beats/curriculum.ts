import type { Random } from '@wardbeat/learn';
import { addMishaps, changeGain, changeSpeed, keepLead, logBetween, turnLeads } from './distortions';
import { durationOf, excerpt, type Patient } from './lesson';
import { addBurst, addHiss, type Noise } from './noise';
import { SCRIPTS } from './rhythm-scripts';
import { synthesize } from './synthesize';

export type LessonKind = 'recorded' | 'distorted' | 'noisy' | 'synthetic';

const PIECE_S = 300;
const SYNTHETIC_S = 90;
const LASTING_SYNTHETIC_S = 240;

/** Only clean lessons are made very small: beats guessed in a small, noisy signal would hide an asystole. */
const LOWEST_GAIN = 0.05;
const LOWEST_SYNTHETIC_GAIN = 0.2;

/** How much of each kind of lesson a record gives, as a multiple of its own length. */
export interface Amounts {
  readonly recorded: boolean;
  readonly distorted: number;
  readonly noisy: number;
  readonly synthetic: number;
}

/** Makes one patient's lessons: the record as it is, and many variations on it. */
export class Curriculum {
  constructor(
    private readonly noises: readonly Noise[],
    private readonly random: Random,
    private readonly burstSnrDb: readonly [number, number] = [-7, 18],
  ) {}

  *lessonsOf(patient: Patient, amounts: Amounts): Generator<[LessonKind, Patient]> {
    const { random } = this;
    const recordS = durationOf(patient);
    const pieceS = Math.min(PIECE_S, recordS);
    const piece = (): Patient => excerpt(patient, random.between(0, recordS - pieceS), pieceS);
    if (amounts.recorded) yield ['recorded', patient];
    if (amounts.recorded && patient.signalsMv.length > 1) yield ['recorded', keepLead(patient, 0)];
    for (let doneS = 0; doneS < amounts.distorted * recordS; doneS += pieceS) {
      const distorted = this.amplify(this.disguise(piece()), LOWEST_GAIN);
      yield ['distorted', random.next() < 0.3 ? addMishaps(distorted, random) : distorted];
    }
    for (let doneS = 0; doneS < amounts.noisy * recordS; doneS += pieceS) {
      yield ['noisy', this.addNoiseBursts(this.disguise(piece()))];
    }
    for (let doneS = 0; doneS < amounts.synthetic * recordS;) {
      const script = SCRIPTS[random.below(SCRIPTS.length)](random);
      const durationS = script.isLasting ? LASTING_SYNTHETIC_S : SYNTHETIC_S;
      doneS += durationS;
      const synthetic = synthesize(patient, script, durationS, random);
      if (synthetic)
        yield [
          'synthetic',
          this.addBackground(this.amplify(this.disguise(synthetic), LOWEST_SYNTHETIC_GAIN)),
        ];
    }
  }

  private disguise(original: Patient): Patient {
    const { random } = this;
    let patient = random.next() < 0.6 ? turnLeads(original, random) : original;
    if (random.next() < 0.45) patient = keepLead(patient, random.below(patient.signalsMv.length));
    return changeSpeed(patient, logBetween(random, 0.82, 1.22));
  }

  private amplify(patient: Patient, lowestGain: number): Patient {
    const { random } = this;
    return random.next() < 0.3 ? changeGain(patient, logBetween(random, lowestGain, 3)) : patient;
  }

  addNoiseBursts(patient: Patient): Patient {
    const { random } = this;
    for (let fromS = Math.max(0, random.between(-10, 50)); fromS < durationOf(patient);) {
      const toS = fromS + logBetween(random, 10, 150);
      const snrDb = random.between(...this.burstSnrDb);
      const onlyLead = random.next() < 0.25 ? random.below(patient.signalsMv.length) : -1;
      patient.signalsMv.forEach((_, lead) => {
        if (onlyLead < 0 || lead === onlyLead)
          this.addNoise(patient, fromS, toS, lead, snrDb + 2 * random.normal());
      });
      fromS = toS + logBetween(random, 5, 40);
    }
    return patient;
  }

  /** No real signal is as still between its beats as a synthetic one. */
  private addBackground(patient: Patient): Patient {
    const snrDb = this.random.between(10, 36);
    const hissDb = this.random.between(18, 60);
    patient.signalsMv.forEach((_, lead) => {
      this.addNoise(patient, 0, durationOf(patient), lead, snrDb);
      if (hissDb < 40) addHiss(patient, lead, hissDb, this.random);
    });
    return patient;
  }

  private addNoise(patient: Patient, fromS: number, toS: number, lead: number, snrDb: number): void {
    const { noises, random } = this;
    if (noises.length === 0) return;
    addBurst(patient, noises[random.below(noises.length)], { fromS, toS, lead, snrDb }, random);
  }
}
