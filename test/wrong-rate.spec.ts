import { synthesize } from '@wardbeat/simulators';
import { describe, expect, it } from 'vitest';
import { ofType } from './support/analysis';
import { runningBed, START_MS } from './support/running-bed';

/** One patient, sampled at `trueHz` by a device that says `statedHz`, from `fromS` to `toS` in real time. */
function send(bed, { trueHz, statedHz, fromS = 0, toS = 60, fields = [], scenario = 'sinus' }) {
  const { leads, samplesMv } = synthesize({ seed: 1, scenario, durationS: toS, rateHz: trueHz }).block;
  for (let seq = 10 * fromS; seq < 10 * toS; seq++) {
    const known = { seq, timeMs: START_MS + 100 * seq };
    const part = samplesMv.map((lead) => lead.slice((seq * trueHz) / 10, ((seq + 1) * trueHz) / 10));
    const frame = { rateHz: statedHz, leads, samplesMv: part };
    bed.passUntil(known.timeMs + 100);
    bed.runner.push(
      { ...frame, ...Object.fromEntries(fields.map((name) => [name, known[name]])) },
      known.timeMs + 100,
    );
  }
  return bed;
}

const told = (bed) => bed.alarms().map(({ kind, state }) => `${kind} ${state}`);
const heartRates = (bed) => ofType(bed.events(), 'vitals').flatMap(({ heartRate }) => heartRate ?? []);

describe.each([[[]], [['seq']], [['timeMs']], [['seq', 'timeMs']]])(
  'a device with a wrong rate that sends %j',
  (fields) => {
    it.each([
      [250, 125],
      [500, 125],
      [200, 250],
      [250, 360],
      [250, 500],
      [10, 125],
    ])('at %i Hz, stated as %i, raises bad-rate alone and shows no heart rate', (trueHz, statedHz) => {
      const bed = send(runningBed(), { trueHz, statedHz, fields });
      expect(told(bed)).toEqual(['bad-rate raised']);
      expect(bed.alarms()[0].reason).toMatch(new RegExp(`${trueHz} Hz.*${statedHz} Hz`));
      expect([heartRates(bed), bed.runner.snapshots.latest]).toEqual([[], undefined]);
    });
  },
);

describe.each(['asystole', 'vfib', 'vtach'])('%s from a device with a right rate and no t', (scenario) => {
  const { leads, samplesMv } = synthesize({ seed: 1, scenario, durationS: 45, rateHz: 250 }).block;
  /** `arrivalMs` says when the signal up to a time arrives. */
  function alarmMs(arrivalMs) {
    const bed = runningBed();
    for (let seq = 0; seq < 450; seq++) {
      const atMs = START_MS + arrivalMs(100 * (seq + 1));
      const part = samplesMv.map((lead) => lead.slice(25 * seq, 25 * (seq + 1)));
      bed.passUntil(atMs);
      bed.runner.push({ rateHz: 250, leads, samplesMv: part, seq: 1000 + seq }, atMs);
      if (told(bed).includes(`${scenario} raised`)) return atMs - START_MS;
    }
    return Infinity;
  }
  const usualMs = alarmMs((ms) => ms);
  const slowFromMs = usualMs - 8000;

  it.each([
    ['on a link that has slowed to 40%', (ms) => ms + 1.5 * Math.max(0, ms - slowFromMs - 4000)],
    ['in a burst after a stall', (ms) => (ms < slowFromMs ? ms : Math.max(ms, slowFromMs + 20_000))],
    ['in a backlog that a new stream gets at twice real time', (ms) => ms / 2],
  ])('is announced as soon as its signal arrives %s', (_, arrivalMs) => {
    expect(usualMs).toBeLessThan(45_000);
    expect(alarmMs(arrivalMs)).toBe(arrivalMs(usualMs));
  });

  it('is announced in a replay at three times, an asystole once it has lasted 4 s by the clock', () => {
    const lateMs = alarmMs((ms) => ms / 3) - usualMs / 3;
    expect(lateMs).toBeCloseTo(scenario === 'asystole' ? 4000 - 4000 / 3 : 0, -3);
  });
});

describe('a bed with a wrong rate', () => {
  it.each([
    ['fs', 250],
    ['the device', 120],
  ])('is monitored again, without a false alarm, once %s is mended', (_, rateHz) => {
    const bed = send(runningBed(), { trueHz: 250, statedHz: 120, toS: 40 });
    send(bed, { trueHz: rateHz, statedHz: rateHz, fromS: 40, toS: 90 });
    const trueRate = heartRates(send(runningBed(), { trueHz: 250, statedHz: 250, toS: 90 })).at(-1);
    expect(told(bed)).toEqual(['bad-rate raised', 'bad-rate cleared']);
    expect(heartRates(bed).length).toBeGreaterThan(30);
    expect(heartRates(bed).filter((rate) => Math.abs(rate - trueRate) > 10)).toEqual([]);
  });

  it('keeps its one alarm over a restart, until the rate is right', () => {
    const open = [{ kind: 'bad-rate', onset: START_MS - 60_000 }];
    expect(told(send(runningBed({ open }), { trueHz: 250, statedHz: 125 }))).toEqual([]);
    expect(told(send(runningBed({ open }), { trueHz: 250, statedHz: 250 }))).toEqual(['bad-rate cleared']);
  });

  it('still announces fibrillation when the rate is a fifth off', () => {
    expect(told(send(runningBed(), { trueHz: 200, statedHz: 250, scenario: 'vfib' }))).toContain(
      'vfib raised',
    );
  });
});
