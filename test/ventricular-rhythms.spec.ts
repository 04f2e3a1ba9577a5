import { Random } from '@wardbeat/learn';
import { describe, expect, it } from 'vitest';
import {
  changed,
  classesOf,
  eventsOf,
  ofType,
  played,
  raised,
  raisedKinds,
  recorded,
  rhythmsOf,
  stretch,
} from './support/analysis';
import { missing } from './support/availability';

const LETHAL = ['vtach', 'vfib', 'asystole'];
const SEEDS = [1, 2, 3, 4, 5, 6];

const from = (block, fromS, toS = Infinity) => ({ ...stretch(block, fromS, toS), startS: 0 });
const lethal = (events) => raisedKinds(events).filter((kind) => LETHAL.includes(kind));
const timeOf = (events, kind, state = 'raised') =>
  events.find((event) => event.kind === kind && event.state === state)?.t ?? Infinity;

function lastSnapshot(block) {
  let latest;
  eventsOf([block], { onSnapshot: (snapshot) => (latest = snapshot) });
  return { ...latest, t: 0 };
}

function shapesOf(blocks, options = {}) {
  let latest;
  eventsOf(blocks, { ...options, onShapes: (shapes) => (latest = shapes) });
  return latest;
}

describe('a start inside ventricular tachycardia', () => {
  it.each(SEEDS)('alarms, and learns the normal beat only when it comes (patient %s)', (seed) => {
    const block = from(played({ seed }, ['vtach', 125], ['sinus', 40]), 5);
    const events = eventsOf([block]);
    expect(timeOf(events, 'vtach')).toBeLessThan(15);
    expect(classesOf(events, 15, 119)).toMatch(/^V+$/);
    expect(ofType(events, 'rhythm').filter(({ rhythm, t }) => rhythm === 'sinus' && t < 119)).toEqual([]);
    expect(shapesOf([stretch(block, 0, 119)]).filter(({ dominant }) => dominant)).toEqual([]);
    expect(classesOf(events, 135)).toMatch(/^N+$/);
    expect(timeOf(events, 'vtach', 'cleared')).toBeLessThan(150);
    expect(rhythmsOf(events).at(-1)).toBe('sinus');
  });

  it.each(['tachycardia', 'svt', 'afib', 'paced', 'bigeminy'])('is not seen in %s', (scenario) => {
    for (const seed of SEEDS)
      expect(lethal(eventsOf([from(played({ seed }, [scenario, 45]), 5)]))).toEqual([]);
  });
});

describe('the normal beat', () => {
  it.each(['vtach', 'vfib'])('is still known after ten minutes of %s and a restart', (scenario) => {
    const block = played({ seed: 2, leads: ['II', 'V1'] }, ['sinus', 40], [scenario, 600], ['sinus', 15]);
    const [normal] = shapesOf([stretch(block, 0, 40)]);
    const snapshot = lastSnapshot(stretch(block, 0, 600));
    expect(shapesOf([from(block, 600, 639)], { snapshot }).find(({ dominant }) => dominant).id).toBe(
      normal.id,
    );
    const events = eventsOf([from(block, 600)], { snapshot });
    expect(timeOf(events, scenario)).toBeLessThan(10);
    expect(classesOf(events, 0, 39)).toMatch(/^[VQ]*$/);
    expect(classesOf(events, 44)).toMatch(/^N+$/);
  });
});

describe('fibrillation', () => {
  const random = new Random(1);
  const vfib = played({ seed: 1 }, ['sinus', 20], ['vfib', 100]);

  it('that fades becomes asystole before its own alarm ends', () => {
    const fading = changed(
      vfib,
      (mv, t) => mv * Math.exp(-Math.max(0, t - 30) / 8) + 0.005 * random.normal(),
    );
    const events = eventsOf([fading]);
    expect(lethal(events).filter((kind) => kind !== 'vtach')).toEqual(['vfib', 'asystole']);
    expect(timeOf(events, 'asystole')).toBeLessThan(timeOf(events, 'vfib', 'cleared'));
    expect(timeOf(events, 'asystole', 'cleared')).toBe(Infinity);
    expect(rhythmsOf(events).slice(-2)).toEqual(['vfib', 'asystole']);
  });

  it('is not ended by artefact', () => {
    let level = 0;
    const jerks = () => (level = random.next() < 0.01 ? 3 * random.normal() : 0.97 * level);
    const events = eventsOf([changed(vfib, (mv, t) => mv + (t > 40 && t < 90 ? jerks() : 0))]);
    expect(events.filter(({ kind }) => kind === 'vfib')).toMatchObject([{ state: 'raised' }]);
    expect(ofType(events, 'rhythm').filter(({ rhythm, t }) => rhythm === 'sinus' && t > 21)).toEqual([]);
  });

  it('is ended by an organised rhythm', () => {
    const events = eventsOf([played({ seed: 1 }, ['sinus', 20], ['vfib', 30], ['sinus', 40])]);
    expect(timeOf(events, 'vfib', 'cleared')).toBeGreaterThan(50);
    expect(timeOf(events, 'vfib', 'cleared')).toBeLessThan(70);
    expect(rhythmsOf(events).at(-1)).toBe('sinus');
  });
});

describe('a noiseless input', () => {
  const RATE_HZ = 250;
  const bump = (t, widthS) => (Math.abs(t) < widthS ? 0.5 + 0.5 * Math.cos((Math.PI * t) / widthS) : 0);
  const beatMv = (t) => 0.15 * bump(t - 0.1, 0.05) + 1.2 * bump(t - 0.25, 0.04) + 0.3 * bump(t - 0.5, 0.1);

  /** A patient simulator at 60/min, whose output is `afterMv` from `stopS` on. */
  function simulator(stopS, afterMv, { offsetMv = 0, leads = ['II'] } = {}) {
    const samplesMv = leads.map((_, lead) =>
      Float32Array.from({ length: 45 * RATE_HZ }, (_, n) => {
        const t = n / RATE_HZ;
        return offsetMv + (t < stopS ? beatMv(t % 1) : afterMv(t - stopS, lead, beatMv(t % 1)));
      }),
    );
    return eventsOf([{ startS: 0, rateHz: RATE_HZ, leads, samplesMv }]);
  }

  it.each([0, 1.65, -300])('that stops after a whole beat is asystole, at an offset of %s mV', (offsetMv) => {
    const events = simulator(20, () => 0, { offsetMv });
    expect(raisedKinds(events)).toEqual(['pause', 'asystole']);
    expect(timeOf(events, 'asystole') - 19.25).toBeLessThan(5);
    expect(ofType(events, 'alarm').filter(({ state }) => state === 'cleared')).toEqual([]);
  });

  it('that skips beats is a pause', () => {
    expect(raisedKinds(simulator(20, (t, _, mv) => (t < 2 ? 0 : mv)))).toEqual(['pause']);
  });

  it.each([
    ['jumps to a rail', 20, () => 3],
    ['jumps to the other rail', 20, () => -1.5],
    ['sticks within a complex', 20.25, () => 1.2],
    ['drifts into a rail', 20, (t, _, mv) => Math.min(3, mv + 0.5 * t)],
    ['bounces off a rail and is blanked', 20, (t) => (t < 1 ? 5 * Math.sign(Math.sin(17 * t * t)) : 0)],
    ['is flat from the start', 0, () => 0],
  ])('that %s is a lead that is off', (_, stopS, afterMv) => {
    const kinds = raisedKinds(simulator(stopS, afterMv));
    expect(kinds).toContain('lead-off');
    expect(kinds).not.toContain('asystole');
  });

  it('is no asystole on a lead that went flat while another beat on', () => {
    const oneAfterTheOther = (t, lead, mv) => (lead === 0 ? 0 : t < 10 ? mv : 4);
    expect(raisedKinds(simulator(20, oneAfterTheOther, { leads: ['I', 'II'] }))).toEqual(['lead-off']);
  });

  it.each(['vtach', 'vfib'])('that stops in %s is asystole', (scenario) => {
    const block = changed(played({ seed: 1 }, ['sinus', 20], [scenario, 45]), (mv, t) => (t < 45 ? mv : 0));
    expect(lethal(eventsOf([block])).at(-1)).toBe('asystole');
  });
});

describe.skipIf(missing({ data: ['mitdb', 'svdb', 'vfdb', 'cudb'] }))('on real records', () => {
  it('a start inside the tachycardia of vfdb 611 alarms, and calls no beat normal', () => {
    const events = eventsOf([from(recorded('vfdb', '611'), 1198, 1400)]);
    expect(timeOf(events, 'vtach')).toBeLessThan(10);
    expect(rhythmsOf(events)).toEqual(['vtach']);
    expect(classesOf(events)).toMatch(/^[VQ]+$/);
  });

  it.each([1300, 1305, 1320])(
    'the flutter of vfdb 422 alarms on the lead where it has the slopes of the normal beat (from %s s)',
    (fromS) => {
      const block = from(recorded('vfdb', '422'), fromS, 1366);
      const events = eventsOf([{ ...block, leads: ['ECG'], samplesMv: [block.samplesMv[0]] }]);
      expect(timeOf(events, 'vtach') + fromS).toBeLessThan(1348);
      expect(timeOf(events, 'vtach', 'cleared')).toBe(Infinity);
      expect(classesOf(events, 1348 - fromS)).toMatch(/^[VQ]+$/);
    },
  );

  it.each([
    ['mitdb', '107', '106'],
    ['svdb', '808', '806'],
    ['svdb', '867', '865'],
  ])(
    'a new form of beat, as after moving electrodes, does not stay ventricular (%s %s)',
    (database, name, before) => {
      const [first, second] = [
        stretch(recorded(database, before), 0, 100),
        stretch(recorded(database, name), 100, 400),
      ];
      const blocks = [first, second].map((block) => ({
        ...block,
        leads: ['ECG'],
        samplesMv: [block.samplesMv[0]],
      }));
      const classes = classesOf(eventsOf(blocks), 280);
      expect(classes.replaceAll(/[^V]/g, '').length).toBeLessThan(0.4 * classes.length);
    },
  );

  it('the agonal complexes of vfdb 430 are not normal beats, nor sinus rhythm', () => {
    const events = eventsOf([from(recorded('vfdb', '430'), 1630, 1658)]);
    expect(classesOf(events)).toMatch(/^[VQ]{15,}$/);
    expect(rhythmsOf(events)).not.toContain('sinus');
  });

  it('the fibrillation of cudb cu19 stays one alarm through the shock', () => {
    const events = eventsOf([recorded('cudb', 'cu19')]).filter(({ t }) => t > 410 && t < 478);
    expect(events.filter(({ kind }) => kind === 'vfib' || kind === 'asystole')).toMatchObject([
      { kind: 'vfib', state: 'raised' },
    ]);
  });

  it('a flat line after a whole beat of mitdb 100 is asystole', () => {
    const block = stretch(recorded('mitdb', '100'), 0, 45);
    const stopS = ofType(eventsOf([block]), 'beat').find(({ t }) => t > 30).t + 0.55;
    const held = changed(block, (mv, t, lead) =>
      t < stopS ? mv : block.samplesMv[lead][Math.round(stopS * 360)],
    );
    expect(raisedKinds(eventsOf([held]))).toEqual(['pause', 'asystole']);
  });

  /** Cuts the rest out of each cycle, which makes the heart faster and leaves its complexes as wide as they are. */
  function hurried(block, intervalS) {
    const timesS = ofType(eventsOf([block]), 'beat').flatMap((beat) => (beat.class === 'V' ? [] : [beat.t]));
    const intervalsS = timesS.map(intervalS);
    const samplesMv = block.samplesMv.map((lead) => {
      const cycles = timesS.slice(1, -1).flatMap((t, beat) => {
        const start = Math.round((t - 0.17) * block.rateHz);
        const cycle = lead.subarray(start, start + Math.round(intervalsS[beat] * block.rateHz));
        return Array.from(cycle, (mv, n) => mv - cycle[0] - ((cycle.at(-1) - cycle[0]) * n) / cycle.length);
      });
      return Float32Array.from(cycles);
    });
    return { ...block, samplesMv };
  }

  it.each([
    ['a left bundle branch block', '109'],
    ['a right bundle branch block', '118'],
    ['pacing', '107'],
  ])('a start in a tachycardia with %s stays quiet', (_, name) => {
    const block = from(recorded('mitdb', name), 20, 120);
    const random = new Random(1);
    for (const intervalS of [() => 0.5, () => random.between(0.36, 0.6)]) {
      const events = eventsOf([hurried(block, intervalS)]);
      expect(classesOf(events).length).toBeGreaterThan(80);
      expect(raised(events).filter(({ kind }) => LETHAL.includes(kind))).toEqual([]);
    }
  });
});
