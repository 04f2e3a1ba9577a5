import { DEFAULT_ALARM_LIMITS } from '@wardbeat/alarms';
import { DeviceStream } from '@wardbeat/devices';
import { encodeBinaryFrame } from '@wardbeat/protocol';
import { SyntheticPatient } from '@wardbeat/simulators';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { liveEvents, liveWaveform } from '../store/segments/segment';
import { TICK_MS, TICKS_PER_ROUND } from './messages';
import { Shard } from './shard';

const START_MS = 1_766_224_800_000;
const TICKS_PER_FRAME = 5;

/** A shard on a clock that the test turns, with a device on each bed. */
function ward(scenarios, start = {}) {
  const reports = [];
  const shard = new Shard([], (report) => reports.push(report));
  let nowMs = START_MS;
  const plan = { limits: DEFAULT_ALARM_LIMITS, methods: [], open: [] };
  const patients = scenarios.map((scenario, bed) => {
    shard.handle({
      type: 'start',
      start: { ward: 'icu', bed: `${bed}`, stay: 0, run: bed, nowMs, ...plan, ...start },
    });
    return new SyntheticPatient({ seed: 1, scenario });
  });
  const send = (topic, bytes) => {
    const batch = {
      topics: [topic],
      arrivalsMs: [nowMs],
      ends: [bytes.length],
      payloads: new Uint8Array(bytes),
    };
    shard.handle({ type: 'messages', batch });
  };
  const pass = (seconds, { sending = true } = {}) => {
    for (let frame = 0; frame < (1000 * seconds) / (TICK_MS * TICKS_PER_FRAME); frame++) {
      const timeMs = nowMs;
      for (let tick = 0; tick < TICKS_PER_FRAME; tick++) {
        shard.handle({ type: 'tick', nowMs: (nowMs += TICK_MS), longSegments: false });
      }
      patients.forEach((patient, bed) => {
        const block = patient.next((nowMs - timeMs) / 1000);
        if (sending) send(`ecg/icu/${bed}/samples`, encodeBinaryFrame({ ...block, timeMs }));
      });
    }
  };
  const all = (field, bed) =>
    reports.flatMap((report) => report[field]).filter((item) => item.bed === `${bed}`);
  return {
    shard,
    pass,
    send,
    reports,
    alarms: (bed = 0) => all('conditions', bed).map(({ event }) => `${event.kind} ${event.state}`),
    beats: (bed = 0) =>
      all('segments', bed)
        .flatMap(liveEvents)
        .filter(({ type }) => type === 'beat'),
    waveform: (bed = 0) => all('segments', bed).flatMap(liveWaveform),
  };
}

afterEach(() => vi.restoreAllMocks());

describe('a shard', () => {
  it('takes silence for no signal, never for asystole, and marks the gap', () => {
    const { pass, alarms, beats, waveform } = ward(['sinus']);
    pass(20);
    pass(4.5, { sending: false });
    expect(alarms()).toEqual([]);
    pass(7.5, { sending: false });
    expect(alarms()).toEqual(['no-signal raised']);
    pass(20);

    expect(new Set(alarms())).toEqual(new Set(['no-signal raised', 'no-signal cleared']));
    expect(alarms().filter((alarm) => alarm.endsWith('cleared'))).toEqual([alarms().at(-1)]);
    expect(Math.max(...beats().map(({ rr }: any) => rr))).toBeLessThan(2);
    const holesMs = waveform().map(({ t }, index, pieces) => t - (pieces[index - 1]?.end ?? t));
    expect(holesMs.filter((ms) => ms !== 0)).toEqual([12_000]);
  });

  it('does not blame the devices when the monitor itself stood still', () => {
    const { shard, pass, alarms } = ward(['sinus']);
    pass(5);
    const roundAt = (nowMs) => {
      for (let tick = 0; tick < TICKS_PER_ROUND; tick++)
        shard.handle({ type: 'tick', nowMs, longSegments: false });
    };
    roundAt(START_MS + 60_000);
    roundAt(START_MS + 60_500);
    expect(alarms()).toEqual([]);
    roundAt(START_MS + 61_000);
    expect(alarms()).toEqual(['no-signal raised']);
  });

  it('notices a device that fell silent just as the clock was set back', () => {
    const { shard, pass, alarms } = ward(['sinus']);
    pass(5);
    for (let passedMs = 0; passedMs < 6000; passedMs += TICK_MS) {
      shard.handle({ type: 'tick', nowMs: START_MS - 3_600_000 + passedMs, longSegments: false });
    }
    expect(alarms()).toEqual(['no-signal raised']);
  });

  it('keeps a clinical alarm open when the signal goes away or the recording ends', () => {
    const { pass, send, alarms } = ward(['tachycardia']);
    pass(40);
    send('ecg/icu/0/status', Buffer.from('ended'));
    pass(10, { sending: false });
    expect(alarms()).toEqual(['tachycardia raised', 'no-signal raised']);
  });

  it('carries on the alarms that were open before it started', () => {
    const open = ['tachycardia', 'no-signal'].map((kind) => ({ kind, onset: START_MS - 60_000 }));
    const { pass, alarms } = ward(['tachycardia', 'sinus'], { open });
    pass(60);
    expect(alarms(0)).toEqual(['no-signal cleared']);
    expect(alarms(1)).toEqual(['no-signal cleared', 'tachycardia cleared']);
  });

  it('restarts a bed whose analysis throws, and leaves the others alone', () => {
    const { pass, alarms, beats, reports } = ward(['sinus', 'sinus']);
    const undisturbed = ward(['sinus']);
    undisturbed.pass(30);
    pass(10);
    const impossibleBlock = { startS: 10, rateHz: 5, leads: ['II'], samplesMv: [new Float32Array(9)] };
    vi.spyOn(DeviceStream.prototype, 'push').mockReturnValueOnce([impossibleBlock]);
    pass(20);

    expect(alarms(0)).toEqual(['analysis-error raised', 'analysis-error cleared']);
    expect(reports.flatMap(({ failures }) => failures)).toMatchObject([{ key: 'icu/0' }]);
    expect(beats(0).at(-1).t).toBeGreaterThan(START_MS + 25_000);
    expect(alarms(1)).toEqual([]);
    expect(beats(1).map(({ t }) => t)).toEqual(undisturbed.beats().map(({ t }) => t));
  });

  it('finds the same when it takes queued commands all at once', () => {
    const [oneByOne, atOnce] = [ward(['bigeminy', 'pause']), ward(['bigeminy', 'pause'])];
    const handle = vi.spyOn(atOnce.shard, 'handle').mockImplementation(() => {});
    for (const { pass, shard } of [oneByOne, atOnce]) {
      pass(40);
      shard.handle({ type: 'close' });
    }
    const queued = handle.mock.calls.flat();
    handle.mockRestore();
    atOnce.shard.handle(...queued);

    for (const bed of [0, 1]) {
      expect(oneByOne.alarms(bed)).not.toEqual([]);
      expect([atOnce.alarms(bed), atOnce.beats(bed)]).toEqual([oneByOne.alarms(bed), oneByOne.beats(bed)]);
    }
  });

  it('has reported all but the last second of waveform at any moment', () => {
    const { pass, waveform } = ward(['sinus']);
    pass(10);
    expect(waveform().at(-1).end).toBeGreaterThanOrEqual(START_MS + 9000);
  });
});
