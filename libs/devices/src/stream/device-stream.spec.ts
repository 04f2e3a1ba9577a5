import { Random } from '@wardbeat/learn';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { delayed, deliveries, merged, receive, rewritten, START_MS } from '../testing/deliveries';
import { arrivalOf } from './arrival';
import { DeviceStream } from './device-stream';
import { usualStartMs } from './stream-origin';

const BOTH = ['seq', 'timeMs'];
const NUMBERED = [[BOTH], [['seq']], [['timeMs']]];
const ANY = [...NUMBERED, [[]]];
const SPEEDS = [1, 200];
const WHOLE = { runs: [[0, 120 * 90 - 1]], drops: [] };

const without = (list, from, to) => list.filter((_, index) => index < from || index >= to);

describe('a sound device', () => {
  it.each(ANY)('with %j passes each frame at once', (fields) => {
    const stream = new DeviceStream();
    const starts = deliveries({ fields, count: 4 }).map(
      (each) => stream.push(each.frame, each.arrivalMs)[0].startS,
    );
    expect(starts).toEqual([0, 0.25, 0.5, 0.75]);
  });

  it('keeps exact times at any speed and frame size', () => {
    const speed = fc.constantFrom(1, 3, 1000, Infinity);
    fc.assert(
      fc.property(
        speed,
        fc.integer({ min: 1, max: 4000 }),
        fc.constantFrom(...ANY),
        (speed, size, [fields]) => {
          const { runs, timesMs } = receive(deliveries({ speed, size, fields, count: 40 }));
          expect(runs).toEqual([[0, 40 * size - 1]]);
          expect(Math.abs(timesMs[39] - timesMs[0] - (39 * size) / 0.36)).toBeLessThanOrEqual(1);
        },
      ),
    );
  });

  it.each([3, 10, 200])(
    'loses nothing at %d times real time when its only times are those of sending',
    (speed) => {
      const sent = deliveries({ speed, fields: [] });
      const stamped = rewritten(sent, (_, index) => ({ timeMs: Math.round(sent[index].arrivalMs) }));
      expect(receive(stamped)).toMatchObject(WHOLE);
    },
  );

  it.each(ANY)('with %j stays on time for an hour at a true rate of 128 to 131 Hz for 130', (fields) => {
    for (const trueRateHz of [128, 131]) {
      const random = new Random(trueRateHz);
      const sent = deliveries({ fields, rateHz: 130, trueRateHz, size: 73, count: 6400 });
      const { gapsS, drops, timesMs } = receive(delayed(sent, () => random.between(0, 150)));
      const errorsMs = timesMs.map((ms, index) => Math.abs(ms - START_MS - (index * 73_000) / trueRateHz));
      expect({ gapsS, drops }).toEqual({ gapsS: [], drops: [] });
      expect(Math.max(...errorsMs)).toBeLessThan(300);
    }
  });

  it.each(ANY)('with %j may change its rate and leads', (fields) => {
    const after = { fields, startMs: START_MS + 10_000, firstSeq: 40, firstValue: 3600, count: 40 };
    const { runs, drops, blocks } = receive([
      ...deliveries({ fields, count: 40 }),
      ...deliveries({ ...after, rateHz: 500, size: 125, leads: ['I', 'V1'] }),
    ]);
    expect({ runs, drops }).toEqual({ runs: [[0, 8599]], drops: [] });
    expect(blocks[41]).toMatchObject({ startS: 10.25, rateHz: 500, leads: ['I', 'V1'] });
  });
});

describe.each(SPEEDS)('at speed %d', (speed) => {
  const random = new Random(speed);
  const badTimes = {
    'jitter by 40 ms': (ms) => ms + random.between(-40, 40),
    'jitter by more than a frame': (ms) => ms + random.between(-400, 400),
    'jump back': (ms, index) => ms - (index >= 60 ? 3600_000 : 0),
    'jump back and return': (ms, index) => ms - (index >= 60 && index < 80 ? 5000 : 0),
    'are set from boot time to epoch time': (ms, index) => ms - (index < 60 ? START_MS : 0),
    'are wild once': (ms, index) => ms + (index === 60 ? 90_000 : 0),
    'count whole seconds': (ms) => Math.floor(ms / 1000) * 1000,
    'stand still': () => START_MS,
    'count from boot': (ms) => ms - START_MS + 4000,
    'are in seconds': (ms) => ms / 1000,
  };
  const withTimes = (fault, fields) =>
    rewritten(deliveries({ speed, fields }), (frame, index) => ({
      timeMs: badTimes[fault](frame.timeMs, index),
    }));

  it.each(Object.keys(badTimes))('a counter carries the stream over times that %s', (fault) => {
    const { timesMs, ...result } = receive(withTimes(fault, BOTH));
    expect(result).toMatchObject(WHOLE);
    expect(timesMs).toEqual(timesMs.toSorted((one, other) => one - other));
    expect(Math.abs(timesMs[119] - START_MS - 29_750)).toBeLessThan(1000);
  });

  it.each(Object.keys(badTimes).filter((fault) => fault !== 'jitter by more than a frame'))(
    'without a counter, no sample is lost to times that %s',
    (fault) => {
      const { blocks, splices, gapsS } = receive(withTimes(fault, ['timeMs']));
      expect({ frames: blocks.length, splices }).toEqual({ frames: 120, splices: 0 });
      expect(gapsS.length).toBeLessThanOrEqual(fault.includes('jump') || fault.includes('set') ? 2 : 0);
    },
  );

  const badCounters = {
    'wraps at 8 bits': (index) => (200 + index) % 256,
    'wraps at 16 bits': (index) => (65_500 + index) % 65_536,
    'wraps at 32 bits': (index) => (2 ** 32 - 50 + index) % 2 ** 32,
    'wraps as a signed number': (index) => ((32_700 + index) << 16) >> 16,
    'wraps at 100': (index) => index % 100,
    restarts: (index) => (index < 60 ? 5000 + index : index - 60),
    'stands still': () => 0,
    'counts samples': (index) => index * 90,
  };

  it.each(Object.keys(badCounters))('a clock carries the stream over a counter that %s', (fault) => {
    const sent = rewritten(deliveries({ speed }), (_, index) => ({ seq: badCounters[fault](index) }));
    expect(receive(sent)).toMatchObject(WHOLE);
  });

  it.each(Object.keys(badCounters))('without a clock, no sample is lost to a counter that %s', (fault) => {
    const sent = rewritten(deliveries({ speed, fields: [] }), (_, index) => ({
      seq: badCounters[fault](index),
    }));
    const { blocks, splices, gapsS } = receive(sent);
    expect({ frames: blocks.length, splices }).toEqual({ frames: 120, splices: 0 });
    expect(gapsS.length).toBeLessThanOrEqual(fault.includes('bits') ? 0 : 2);
  });

  it.each(NUMBERED)('with %j, lost frames leave a gap of their length', (fields) => {
    const sent = without(without(deliveries({ speed, fields }), 60, 100), 20, 21);
    const { gapsS, splices, drops, timesMs } = receive(sent);
    expect({ gapsS, splices, drops }).toEqual({ gapsS: [0.25, 10], splices: 0, drops: [] });
    expect(timesMs.at(-1) - timesMs[0]).toBe(29_750);
  });

  it('a pause in sampling is a gap, although the counter goes on', () => {
    const sent = rewritten(without(deliveries({ speed }), 40, 60), (_, seq) => ({ seq }));
    expect(receive(sent)).toMatchObject({ gapsS: [5], splices: 0, drops: [] });
  });

  it.each(NUMBERED)('with %j, loss, duplicates and reordering never splice the signal', (fields) => {
    const fate = fc.constantFrom('sent', 'sent', 'sent', 'sent', 'lost', 'twice', 'overtaken');
    fc.assert(
      fc.property(fc.array(fate, { minLength: 60, maxLength: 60 }), (drawn) => {
        const fates = [...Array(4).fill('sent'), ...drawn, 'sent'];
        const later = (each, ms) => ({ ...each, arrivalMs: each.arrivalMs + ms / speed });
        const copies = { sent: [0], lost: [], twice: [0, 1100], overtaken: [600] };
        const sent = deliveries({ speed, fields, count: fates.length });
        const { blocks, drops } = receive(
          merged(sent.flatMap((each, index) => copies[fates[index]].map((ms) => later(each, ms)))),
        );
        const kept = fates.flatMap((each, index) => (each === 'lost' ? [] : [[index / 4, index * 90]]));
        expect(blocks.map((block) => [block.startS, block.samplesMv[0][0]])).toEqual(kept);
        expect(drops).toEqual(fates.filter((each) => each === 'twice').map(() => 'duplicate'));
      }),
    );
  });

  it.each([
    ['names', { device: 'spare', fields: [] }, { device: 'strap', fields: [] }],
    ['counters', { firstSeq: 5000, fields: ['seq'] }, { fields: ['seq'] }],
    ['close counters', { firstSeq: 25 }, {}],
    ['equal counters', { firstSeq: 20 }, {}],
    ['clocks', { fields: ['timeMs'] }, { fields: ['timeMs'] }],
    ['rates', { rateHz: 500, size: 125, fields: [] }, { fields: [] }],
  ])('of two devices told apart by their %s, the first is kept', (_, second, first) => {
    const options = { speed, count: 80, firstValue: 1e6, startMs: START_MS + 5100, ...second };
    const intruder = delayed(deliveries(options), () => 5100 / speed - 5100);
    const { runs, drops } = receive(merged(deliveries({ speed, ...first }), intruder));
    expect(runs).toEqual(WHOLE.runs);
    expect(drops.filter((cause) => cause === 'second-device').length).toBeGreaterThanOrEqual(78);
  });
});

describe('an outage', () => {
  const heldBack = (index, arrivalMs) => (index >= 40 && index < 100 ? START_MS + 25_000 - arrivalMs : 0);

  it.each(ANY)('with %j loses nothing when a burst makes up for it', (fields) => {
    const { timesMs, ...result } = receive(delayed(deliveries({ fields }), heldBack));
    expect(result).toMatchObject(WHOLE);
    expect(timesMs[119]).toBe(START_MS + 29_750);
  });

  it('loses nothing when the burst is stamped with the time of sending', () => {
    const sent = delayed(deliveries(), heldBack);
    const stamped = rewritten(sent, (_, index) => ({ timeMs: sent[index].arrivalMs }));
    expect(receive(stamped)).toMatchObject(WHOLE);
  });

  it.each(ANY)('with %j leaves a gap for what the burst lacks', (fields) => {
    const sent = without(delayed(deliveries({ fields }), heldBack), 40, 80);
    expect(receive(sent)).toMatchObject({ gapsS: [10], splices: 0, drops: [] });
  });

  it('that ends in a reboot leaves a gap of its length', () => {
    const fromBoot = (list) => rewritten(list, (_, index) => ({ timeMs: 900 + index * 250 }));
    const second = deliveries({ startMs: START_MS + 38_000, firstValue: 1e6 });
    const { gapsS, drops, timesMs } = receive([...fromBoot(deliveries()), ...fromBoot(second)]);
    expect({ gapsS, drops }).toEqual({ gapsS: [8], drops: [] });
    expect(timesMs[120]).toBe(START_MS + 38_000);
  });

  it('of the first device hands the bed to the second, across a gap', () => {
    const second = deliveries({ device: 'spare', firstValue: 1e6, startMs: START_MS + 5100 });
    const { runs, splices } = receive(merged(deliveries({ device: 'strap', count: 60 }), second));
    expect(splices).toBe(0);
    expect(runs).toEqual([
      [0, 5399],
      [1e6 + 39 * 90, 1e6 + 10_799],
    ]);
  });
});

describe("the monitor's clock, set back by an hour,", () => {
  const setBack = (list) =>
    list.map((each, index) => ({ ...each, arrivalMs: each.arrivalMs - (index < 20 ? 0 : 3_600_000) }));

  it.each(ANY)('with %j neither hides lost frames nor holds up the later ones', (fields) => {
    const sent = setBack(deliveries({ fields })).filter((_, index) => index < 60 || index >= 68);
    const stream = new DeviceStream();
    const blocks = sent.flatMap(({ frame, arrivalMs }) => stream.push(frame, arrivalMs));
    expect(blocks).toHaveLength(sent.length);
    expect(blocks[60].startS).toBeCloseTo(17, 1);
  });
});

describe('a stream whose bed has history ahead of the clock', () => {
  const history = { endMs: START_MS + 600_000, arrivalMs: START_MS - 3000 };
  const receiveAfter = (history, list) =>
    receive(list, { startMs: usualStartMs(arrivalOf(list[0].frame, list[0].arrivalMs), history) });

  it.each(ANY)('with %j continues after it, at its own pace', (fields) => {
    const { timesMs } = receiveAfter(history, deliveries({ fields }));
    expect(timesMs).toEqual(timesMs.map((_, index) => history.endMs + 1000 + 250 * index));
  });

  it.each([-60_000, -4000, 60_000])(
    'keeps the times of frames from %d ms away, which are sent again',
    (awayMs) => {
      const sent = rewritten(deliveries(), ({ timeMs }) => ({ timeMs: timeMs + awayMs }));
      expect(receiveAfter(history, sent).timesMs[0]).toBe(START_MS + awayMs);
    },
  );

  it('keeps its times when that history is ahead by no more than a clock can be off', () => {
    expect(receiveAfter({ endMs: START_MS + 1500 }, deliveries()).timesMs[0]).toBe(START_MS);
  });
});

describe("a device's clock that is set back within a stream", () => {
  const steps = [1, 2, 3, 4, 5, 8, 13, 39, 41, 14_400, 0.4, 1.3, 2.6];

  it.each([[['timeMs']], [['seq', 'timeMs']]])('with %j loses no sample, and no time', (fields) => {
    for (const size of [18, 90, 360, 1800]) {
      for (const framesBack of steps) {
        const frameMs = size / 0.36;
        const sent = rewritten(deliveries({ fields, size }), ({ timeMs }, index) => ({
          timeMs: timeMs - (index < 60 ? 0 : framesBack * frameMs),
        }));
        const { blocks, drops, splices, timesMs } = receive(sent);
        const outcome = { size, framesBack, count: blocks.length, drops, splices };
        expect(outcome).toEqual({ size, framesBack, count: 120, drops: [], splices: 0 });
        expect(Math.abs(timesMs.at(-1) - START_MS - 119 * frameMs)).toBeLessThanOrEqual(2100);
      }
    }
  });
});

describe('any stream', () => {
  it.each(NUMBERED)('with %j drops a frame that comes after its gap was marked', (fields) => {
    for (const late of [50, 110]) {
      const { gapsS, splices, drops } = receive(
        delayed(deliveries({ fields }), (index) => (index === late ? 4000 : 0)),
      );
      expect({ gapsS, splices, drops }).toEqual({ gapsS: [0.25], splices: 0, drops: ['late'] });
    }
  });

  it('fills the time of lead-off reports that have no samples', () => {
    const report = { samplesMv: [new Float32Array(0)], leads: ['ECG'], leadOff: true };
    const { blocks, gapsS } = receive(
      rewritten(deliveries(), (_, index) => (index >= 40 && index < 80 ? report : {})),
    );
    expect(gapsS).toEqual([]);
    expect(blocks[60]).toMatchObject({ startS: 15, leads: ['II'], leadOff: true });
    expect(blocks[60].samplesMv).toEqual([new Float32Array(90).fill(NaN)]);
  });

  it('refuses frames beyond the burst allowance', () => {
    const { drops } = receive(deliveries({ size: 1, count: 100_010, speed: Infinity }));
    expect(drops).toEqual(Array(10).fill('too-fast'));
  });

  it('of arbitrary frames accounts for each, runs forward, and does not depend on when it is flushed', () => {
    const maybe = (value) => fc.option(value, { nil: undefined });
    const delivery = fc.record({
      seq: maybe(fc.oneof(fc.nat(12), fc.maxSafeInteger())),
      timeMs: maybe(
        fc.oneof(
          fc.integer({ min: START_MS, max: START_MS + 9000 }),
          fc.double({ noNaN: true, noDefaultInfinity: true }),
        ),
      ),
      device: fc.constantFrom(undefined, undefined, undefined, 'spare'),
      rateHz: fc.constantFrom(360, 360, 360, 100),
      size: fc.constantFrom(1, 90, 90, 2000),
      afterMs: fc.constantFrom(0, 0, 250, 250, 900, 20_000),
    });
    fc.assert(
      fc.property(fc.array(delivery, { minLength: 1, maxLength: 60, size: 'max' }), (drawn) => {
        let arrivalMs = START_MS;
        const sent = drawn.map(({ size, afterMs, ...fields }, index) => ({
          frame: { ...fields, leads: ['II'], samplesMv: [new Float32Array(size).fill(index)] },
          arrivalMs: (arrivalMs += afterMs),
        }));
        const { stream, blocks, drops, gapsS, timesMs } = receive(sent);
        expect(blocks.map((block) => stream.toEpochMs(block.startS))).toEqual(timesMs);
        expect(blocks.length + drops.length).toBe(sent.length);
        expect(gapsS.every((gapS) => gapS > 0 && gapS < 1500)).toBe(true);
        expect(timesMs.every((ms, index) => index === 0 || ms > timesMs[index - 1])).toBe(true);

        const flushed = receive(sent, { flushEveryMs: 130 });
        expect(flushed.timesMs).toEqual(timesMs);
        expect(flushed.drops).toEqual(drops);
        expect(flushed.blocks.every((block, index) => block.samplesMv === blocks[index].samplesMv)).toBe(
          true,
        );
      }),
      { numRuns: 300 },
    );
  });
});
