import { Random } from '@wardbeat/learn';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { DeviceStream } from '../stream/device-stream';
import { delayed, deliveries, merged, rewritten, START_MS } from '../testing/deliveries';
import { RateGate } from './rate-gate';

const FIELDS = [[], ['seq'], ['timeMs'], ['seq', 'timeMs']];
const device = (options) => deliveries({ count: 600, size: 25, rateHz: 250, ...options });
const sentAt = (list) => list.map((each) => ({ ...each, frame: { ...each.frame, timeMs: each.arrivalMs } }));

/** Stands in for the analysis with vitals after each frame, and with `alarmsAt` each second of arrival. */
function watch(list, { alarmsAt = {}, isRaised = false } = {}) {
  const stream = new DeviceStream();
  const events = [];
  const gate = new RateGate(stream.rate, (event) => events.push(event), isRaised);
  const due = Object.entries(alarmsAt);
  for (const { frame, arrivalMs } of list) {
    const t = (arrivalMs - START_MS) / 1000;
    stream.push(frame, arrivalMs);
    gate.review(t);
    gate.pass({ type: 'vitals', t, heartRate: 74, quality: { II: 1 } });
    if (t >= Number(due[0]?.[0])) gate.pass({ type: 'alarm', t, state: 'raised', kind: due.shift()[1] });
  }
  const alarms = events.filter(({ type }) => type === 'alarm');
  const shownS = events.filter(({ heartRate }) => heartRate).map(({ t }) => t);
  return { gate, alarms, shownS, told: alarms.map(({ kind, state }) => `${kind} ${state}`) };
}

/** In order, as over TCP. */
function jittered(list, jitterMs, seed = 1) {
  const random = new Random(seed);
  let lastMs = 0;
  return list.map((each) => ({
    ...each,
    arrivalMs: (lastMs = Math.max(lastMs, each.arrivalMs + jitterMs * random.next())),
  }));
}

function lossy(list, share, seed = 1) {
  const random = new Random(seed);
  return list.filter(() => random.next() >= share);
}

/** Nothing comes for a while, and then all of it at `speed` times real time. */
function stalled(list, fromS, toS, speed) {
  const [fromMs, toMs] = [START_MS + 1000 * fromS, START_MS + 1000 * toS];
  return delayed(list, (_, ms) => (ms < fromMs ? 0 : Math.max(0, toMs + (ms - fromMs) / speed - ms)));
}

describe.each(FIELDS.map((fields) => [fields]))('a device that sends %j', (fields) => {
  it.each([10, 125, 200, 230, 270, 360, 500, 1000])(
    'at %i Hz, stated as 250, is found out within 20 s',
    (trueRateHz) => {
      const list = jittered(device({ fields, trueRateHz, count: Math.ceil(trueRateHz * 1.6) }), 30);
      const { alarms, shownS } = watch(list);
      expect(alarms).toMatchObject([{ kind: 'bad-rate', state: 'raised', evidence: { statedHz: 250 } }]);
      expect(alarms[0].t).toBeLessThan(20);
      expect(Math.abs(alarms[0].evidence.trueHz / trueRateHz - 1)).toBeLessThan(0.01);
      expect(Math.max(...shownS)).toBeLessThan(Math.max(3.5, (3 * 25) / trueRateHz - 1));
    },
  );

  it.each([
    ['3% off', () => jittered(device({ fields, trueRateHz: 257.5 }), 100)],
    ['in a replay at ten times', () => device({ fields, speed: 10, count: 3000 })],
    ['all at once', () => device({ fields, speed: 1e4 })],
    ['with a fifth of its frames lost', (list) => jittered(lossy(list, 0.2), 10)],
    ['with a backlog that comes at once', (list) => stalled(list, 10, 30, 100)],
    ['with a backlog that drains slowly', (list) => stalled(list, 10, 25, 1.5)],
    ['with such a backlog, dated as it is sent', (list) => sentAt(stalled(list, 10, 25, 2))],
    ['in a bundle each second', (list) => delayed(list, (_, ms) => 999 - ((ms - 1) % 1000))],
    [
      'with a time in seconds',
      (list) => rewritten(list, ({ timeMs }) => ({ timeMs: timeMs && timeMs / 1000 })),
    ],
    [
      'with a time in microseconds',
      (list) => rewritten(list, ({ timeMs }) => ({ timeMs: timeMs && timeMs * 1000 })),
    ],
    [
      'with a coarse clock',
      (list) => rewritten(list, ({ timeMs }) => ({ timeMs: timeMs && timeMs - (timeMs % 1000) })),
    ],
  ])('is left alone %s', (_, change) => {
    const list = change(device({ fields }));
    const { told, shownS } = watch(list);
    expect(told).toEqual([]);
    expect(shownS.length).toBeGreaterThan(0.95 * list.length);
  });

  it('is left alone on any poor network', () => {
    const network = fc.record({
      seed: fc.nat(),
      size: fc.constantFrom(5, 25, 62, 250),
      jitterMs: fc.nat(400),
      trueRateHz: fc.integer({ min: 245, max: 255 }),
      stallS: fc.nat(20),
    });
    fc.assert(
      fc.property(network, ({ seed, size, jitterMs, trueRateHz, stallS }) => {
        const sent = device({ fields, size, trueRateHz, count: Math.ceil(15_000 / size) });
        expect(watch(jittered(stalled(sent, 15, 15 + stallS, 20), jitterMs, seed)).told).toEqual([]);
      }),
      { numRuns: 25 },
    );
  });
});

describe('without t', () => {
  it.each([
    ['900 ms of jitter', [], 900, 0],
    ['150 ms of jitter and a fifth of its counted frames lost', ['seq'], 150, 0.2],
    ['a fifth of its frames lost', [], 10, 0.2],
  ])('a device is left alone with %s', (_, fields, jitterMs, share) => {
    for (let seed = 1; seed <= 12; seed++) {
      const size = seed % 2 ? 62 : 250;
      const sent = device({ fields, size, trueRateHz: 244 + seed, count: Math.ceil(75_000 / size) });
      expect(watch(jittered(lossy(sent, share, seed), jitterMs, seed + 99)).told).toEqual([]);
    }
  });

  it.each([125, 230, 275])('%i Hz is still found out through 900 ms of jitter', (trueRateHz) => {
    const { alarms } = watch(jittered(device({ fields: [], trueRateHz, count: 700 }), 900));
    expect(alarms).toMatchObject([
      { kind: 'bad-rate', evidence: { trueHz: expect.closeTo(trueRateHz, -1) } },
    ]);
  });
});

describe('the rate', () => {
  const twice = device({ fields: [], rateHz: 125, trueRateHz: 250, count: 300 });
  const then = (list, options) => [
    ...list,
    ...device({ fields: [], startMs: list.at(-1).arrivalMs, ...options }),
  ];

  it.each([0.5, 2, 3])('is right in a replay at %d times that has its own times', (speed) => {
    expect(watch(device({ speed })).told).toEqual([]);
  });

  it.each(FIELDS.slice(1).map((fields) => [fields]))(
    'is right with copies or a second device, given %j',
    (fields) => {
      const list = device({ fields });
      const other = device({ fields, firstSeq: 5000, firstValue: 1e6, startMs: START_MS + 30 });
      expect([watch(merged(list, list)).told, watch(merged(list, other)).told]).toEqual([[], []]);
    },
  );

  it('is found wrong by its times in a fast replay, with both figures and the cure', () => {
    expect(watch(device({ trueRateHz: 500, speed: 10 })).alarms[0].reason).toBe(
      'The device samples at about 500 Hz (500 by t, 5000 by arrival), but fs is 250 Hz. Set fs to 500 in the frames or the profile',
    );
    expect(watch(device({ fields: [], size: 1, trueRateHz: 10 })).alarms[0].reason).toMatch(
      /10 Hz.*at least 100/,
    );
  });

  it('is found wrong when it changes later, and in frames that are lost', () => {
    const { alarms } = watch(then(device({ fields: [] }), { trueRateHz: 180 }));
    expect(alarms).toMatchObject([{ t: expect.closeTo(72, -1), evidence: { trueHz: 180 } }]);
    expect(watch(lossy(device({ trueRateHz: 360 }), 0.2)).alarms).toMatchObject([
      { evidence: { trueHz: 360 } },
    ]);
  });

  it('lets no alarm pass that rests on it, before or after the verdict', () => {
    const alarmsAt = { 3: 'extreme-bradycardia', 5: 'ventricular-rhythm', 15: 'pause', 16: 'asystole' };
    expect(watch(twice, { alarmsAt }).told).toEqual(['bad-rate raised', 'asystole raised']);
  });

  it.each([
    [['timeMs'], ['bad-rate raised']],
    [[], ['vtach raised', 'bad-rate raised']],
  ])('at three times, with %j, lets VT pass only if this may be a replay', (fields, told) => {
    expect(watch(device({ fields, trueRateHz: 750 }), { alarmsAt: { 5: 'vtach' } }).told).toEqual(told);
  });

  it('hides no lethal rhythm when it is a little off', () => {
    const { told } = watch(device({ trueRateHz: 200 }), {
      alarmsAt: { 5: 'vtach', 6: 'tachycardia', 20: 'vfib' },
    });
    expect(told).toEqual(['vtach raised', 'bad-rate raised', 'vfib raised']);
  });

  it('only delays an alarm when the doubt was unfounded', () => {
    const { told, gate } = watch(then(twice.slice(0, 50), { rateHz: 125 }), { alarmsAt: { 3: 'afib' } });
    expect([told, gate.isOpen]).toEqual([['afib raised'], true]);
  });

  it.each([250, 125])('is cleared when it is mended to %i Hz, and asks for a new analysis', (rateHz) => {
    const { told, gate, shownS } = watch(then(twice, { rateHz }));
    expect([told, gate.isSpent]).toEqual([['bad-rate raised', 'bad-rate cleared'], true]);
    expect(Math.max(...shownS)).toBeLessThan(2);
  });

  it('stays wrong in a new stream until it is measured right', () => {
    expect(watch(twice, { isRaised: true })).toMatchObject({ told: [], shownS: [] });
    expect(watch(device({}), { isRaised: true })).toMatchObject({
      told: ['bad-rate cleared'],
      gate: { isOpen: true },
    });
  });
});
