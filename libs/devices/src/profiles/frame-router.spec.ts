import { FrameError } from '@wardbeat/protocol';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { FrameRouter } from './frame-router';
import { deviceProfilesSchema } from './profile-schema';

const routerOf = (...profiles) => new FrameRouter(deviceProfilesSchema.parse(profiles));

function decode(profile, payload) {
  const router = routerOf({ topic: 'lab/{bed}', ward: 'lab', fs: 250, ...profile });
  const frame = router.decode(router.route('lab/1'), Buffer.from(payload));
  return { ...frame, samplesMv: frame.samplesMv.map((samples) => Array.from(samples)) };
}

describe('topics', () => {
  const router = routerOf(
    { topic: 'straps/+/{bed}/ecg', ward: 'gym', beds: { 'A0:9E': 3 }, fs: 130 },
    { topic: 'ecg/lab/{bed}/+', ward: 'lab', fs: 250 },
    { topic: 'ecg/old/1/samples', ward: 'old', bed: 1, fs: 250 },
  );

  it.each([
    ['ecg/icu/7/samples', { ward: 'icu', bed: '7', channel: 'samples' }],
    ['straps/x/A0:9E/ecg', { ward: 'gym', bed: '3', channel: 'samples', profile: 0 }],
    ['straps/x/constructor/ecg', { ward: 'gym', bed: 'constructor', channel: 'samples', profile: 0 }],
    ['ecg/lab/2/samples', { ward: 'lab', bed: '2', channel: 'samples', profile: 1 }],
    ['ecg/lab/2/status', { ward: 'lab', bed: '2', channel: 'status' }],
    ['straps/x/FF:00/ecg', null],
    ['straps/x/3/ecg/more', null],
    ['ecg/icu/bed 7/samples', null],
  ])('%s goes to %j', (topic, route) => expect(router.route(topic)).toEqual(route));

  it('may be matched by some filters, and not by others', () => {
    const matching = ['#', 'ecg/#', 'ecg/icu/7/samples/#', '+/+/+/+', 'straps/x/+/ecg', 'ecg/lab/2/alarms'];
    const others = ['ecg/icu/+/alarms', 'ecg/+/+', 'ecg/+/+/samples/+', 'commands/#', 'ecg/+/+/+/+/#'];
    expect([...matching, ...others].filter((filter) => router.mayMatch(filter))).toEqual(matching);
  });

  it('are subscribed to once', () => {
    expect(router.topicFilters).toEqual([
      'ecg/+/+/samples',
      'ecg/+/+/status',
      'straps/+/+/ecg',
      'ecg/lab/+/+',
    ]);
  });
});

describe('a payload', () => {
  it.each([
    ['0.5', [0.5]],
    ['1,2, 3,\r\n', [1, 2, 3]],
    ['1;;nan;-2e0', [1, NaN, NaN, -2]],
    ['[ 1, null ]', [1, NaN]],
    ['1\t2\n3', [1, 2, 3]],
    ['{"samples":[1,2]}', [1, 2]],
  ])('%j holds %j', (payload, samples) => {
    expect(decode({}, payload)).toMatchObject({ rateHz: 250, samplesMv: [samples] });
  });

  it('of ADC counts in columns is split into leads', () => {
    const profile = { unit: 'adu', gain: 100, baseline: 500, leads: ['-', 'I', 'II'] };
    expect(decode(profile, '8,550,600\n12,450,400')).toMatchObject({
      leads: ['I', 'II'],
      samplesMv: [
        [0.5, -0.5],
        [1, -1],
      ],
    });
    expect(decode(profile, '!')).toMatchObject({ leadOff: true, samplesMv: [[NaN], [NaN]] });
    expect(() => decode(profile, '8,550')).toThrow('2 values do not divide among 3 columns');
  });

  it('in JSON is read through its own field names', () => {
    const fields = {
      leads: { I: 'data.0', II: 'data.1' },
      t: 'meta.time',
      seq: 'n',
      fs: 'hz',
      leadOff: 'lo',
    };
    const message = { data: [[500], '250'], meta: { time: 1_800_000_000.5 }, n: 7, hz: 500, lo: 0 };
    expect(decode({ unit: 'uV', timeUnit: 's', fields }, JSON.stringify(message))).toEqual({
      rateHz: 500,
      leads: ['I', 'II'],
      samplesMv: [[0.5], [0.25]],
      timeMs: 1_800_000_000_500,
      seq: 7,
      leadOff: false,
    });
  });

  it('in JSON may have one value and an ISO time', () => {
    const profile = { fields: { samples: 'ecg' } };
    expect(decode(profile, '{"ecg":2,"t":"1970-01-01T00:00:01Z"}')).toMatchObject({
      samplesMv: [[2]],
      timeMs: 1000,
    });
    expect(() => decode(profile, '{"value":2}')).toThrow('no field "ecg"');
  });

  it.each([
    ['{"ecg":[{"v":1},{"x":0},{"v":"2"}]}', 'ecg.v'],
    ['[{"a":{"v":1}},{"a":{"v":null}},{"a":{"v":2}}]', 'a.v'],
    ['{"ecg":[[10,1],[14,null],[18,2]]}', 'ecg.*.1'],
    ['{"packets":[{"ecg":[1,null]},{"ecg":[2]}]}', 'packets.ecg'],
    ['{"ecg":["1.0","NaN"," 2,0"]}', 'ecg'],
    ['{"samples":["1","","2"]}', undefined],
    ['{"leads":{"II":["1","!","2"]}}', undefined],
    ['["1","","2"]', undefined],
  ])('%s has its samples at %s', (payload, samples) => {
    expect(decode({ fields: { samples } }, payload).samplesMv).toEqual([[1, NaN, 2]]);
  });

  it('may quote its other numbers, and give each sample a time', () => {
    const payload = '{"fs":"130","seq":"7","leadOff":"false","s":[{"t":"5000","v":1},{"t":"5008","v":2}]}';
    const frame = decode({ fields: { samples: 's.v', t: 's.t' } }, payload);
    expect(frame).toMatchObject({ rateHz: 130, seq: 7, leadOff: false, timeMs: 5000 });
  });

  it('is refused with the cure when its samples are objects and no field is named', () => {
    expect(() => decode({}, '{"samples":[{"voltage":1}]}')).toThrow(/name its field, as in "samples.value"/);
    expect(() => decode({}, '{"samples":["1","0x2"]}')).toThrow('value 2 is not a number');
  });

  it('of any text is a frame or a FrameError', () => {
    const pieces = fc.constantFrom(...'{}[]",;: !.-e19\n', '"ecg":', 'null', '1e999', '"t":');
    const text = fc.oneof(
      fc.string({ unit: pieces }),
      fc.json(),
      fc.jsonValue().map((ecg) => JSON.stringify({ ecg })),
    );
    const profiles = fc.constantFrom(
      {},
      { leads: ['I', 'II'] },
      { fields: { samples: 'ecg' } },
      { fields: { samples: 'ecg.*.a', t: 'ecg.t' } },
    );
    fc.assert(
      fc.property(profiles, text, (profile, payload) => {
        try {
          decode(profile, payload);
        } catch (error) {
          expect(error).toBeInstanceOf(FrameError);
        }
      }),
      { numRuns: 2000 },
    );
  });

  it('of a megabyte of digits is refused', () => {
    expect(() => decode({}, `${'1'.repeat(1e6)}x`)).toThrow('value 1 is not a number');
  });
});

it.each([
  ['topic', { topic: 'lab/{bed}/#' }],
  ['ward', { ward: undefined }],
  ['bed', { bed: '1' }],
  ['fs', { fs: undefined }],
  ['gain', { unit: 'adu' }],
  ['unit', { gain: 200 }],
])('a profile with a wrong %s is refused by that name', (key, change) => {
  const { error } = deviceProfilesSchema.safeParse([{ topic: 'lab/{bed}', ward: 'lab', fs: 250, ...change }]);
  expect(error.issues.map(({ path }) => path)).toEqual([[0, key]]);
});
