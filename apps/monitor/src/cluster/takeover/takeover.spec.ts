import { DEFAULT_ALARM_LIMITS } from '@wardbeat/alarms';
import { bedKey, bedTopic, encodeBinaryFrame } from '@wardbeat/protocol';
import { SyntheticPatient } from '@wardbeat/simulators';
import { beforeAll, describe, expect, test } from 'vitest';
import { startTestMonitor } from '../../../../../test/support/monitor';
import { TICKS_PER_ROUND } from '../../analysis/messages';
import { Shard } from '../../analysis/shard';
import { StayMemory } from '../../analysis/stay-memory';
import { allOf } from '../../signal/merge-rows';
import { SignalHistory } from '../../signal/signal-history';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { Ledger } from '../../ward/journal/ledger';
import { readStoredEnd } from './stored-end';
import { Takeover } from './takeover';

const FRAME_MS = 250;
const REPLAY_MS = 45_250;
const START_MS = Date.UTC(2026, 0);
const END_S = 340;
const ALL_TIME = { from: 0, to: Date.UTC(2027, 0) };
/** Seconds at which the patient changes. */
const STORY = { 50: 'afib', 120: 'sinus', 200: 'asystole', 222: 'sinus' };

const setAt30S = (stepMs) => (trueMs) => trueMs + (trueMs < START_MS + 30_000 ? 0 : stepMs);

/** What a device's clock says. Frames without a time are dated by when they arrive. */
const CLOCKS = {
  'is right': (trueMs) => trueMs,
  'is absent': () => undefined,
  'was set back by 1.5 s': setAt30S(-1500),
  'was set back by 20 s': setAt30S(-20_000),
  'was set back by an hour': setAt30S(-3_600_000),
  'was set forward by an hour': setAt30S(3_600_000),
};

function recordFrames(clock) {
  const patient = new SyntheticPatient({ seed: 3, scenario: 'sinus' });
  return Array.from({ length: (END_S * 1000) / FRAME_MS }, (_, seq) => {
    const timeMs = START_MS + seq * FRAME_MS;
    const scenario = STORY[(seq * FRAME_MS) / 1000];
    if (scenario) patient.scenario = scenario;
    const counter = clock.startsWith('was set') && { seq };
    const payload = encodeBinaryFrame({
      ...patient.next(FRAME_MS / 1000),
      timeMs: CLOCKS[clock](timeMs),
      ...counter,
    });
    return { payload, arrivalMs: timeMs + FRAME_MS + ((seq * 7) % 40), endsRound: seq % 2 === 1 };
  });
}

describe.each(Object.keys(CLOCKS))('a takeover of a device whose clock %s', (clock) => {
  const frames = recordFrames(clock);
  let [ledger, alarms, beds, signals, memory]: any[] = [];
  let unbroken;

  /** One owner: analyses the frames in a range of times, and stops without a flush. */
  async function own(stay, fromMs, toMs, takeover?) {
    const questions = [];
    let checkpointMs;
    const shard = new Shard([], (report) => {
      const { segments, learned, conditions } = takeover?.keepNew(report) ?? report;
      questions.push(...report.questions);
      ledger.apply([
        { type: 'signal', segments, learned, at: report.tickMs ?? checkpointMs },
        ...conditions.map((each) => ({ type: 'condition', ...each, at: 0 })),
      ]);
    });
    const open = alarms.ofBed(stay).open.filter(({ latched }) => !latched);
    const past = takeover && {
      history: { endMs: beds.find(stay).lastSampleAt },
      replayUntilMs: takeover.checkpointMs,
      snapshot: await memory.snapshot(stay),
    };
    shard.handle({
      type: 'start',
      start: { ...stay, ...past, run: 1, nowMs: fromMs, open, limits: DEFAULT_ALARM_LIMITS, methods: [] },
    });
    for (const { payload, arrivalMs, endsRound } of frames) {
      if (arrivalMs < fromMs || arrivalMs > toMs) continue;
      const batch = {
        topics: [bedTopic(stay, 'samples')],
        arrivalsMs: [arrivalMs],
        ends: [payload.length],
        payloads: new Uint8Array(payload),
      };
      shard.handle({ type: 'messages', batch });
      while (questions.length > 0)
        shard.handle({
          type: 'answer',
          key: bedKey(stay),
          run: 1,
          runs: await memory.waveform(questions.shift()),
        });
      if (!endsRound) continue;
      for (let turn = 0; turn < TICKS_PER_ROUND; turn++)
        shard.handle({ type: 'tick', nowMs: arrivalMs, longSegments: false });
      checkpointMs = arrivalMs;
    }
    return checkpointMs;
  }

  /** What is on record for a bed whose owner changed at these seconds. */
  async function monitor(bed, changesS) {
    const stay = { ward: 'icu', bed, stay: 0 };
    ledger.apply([{ type: 'bed-seen', ...stay, at: 0 }]);
    let takeover;
    for (const untilS of [...changesS, Infinity]) {
      const checkpointMs = await own(
        stay,
        takeover?.replayFromMs ?? START_MS,
        START_MS + untilS * 1000,
        takeover,
      );
      takeover = new Takeover(checkpointMs, REPLAY_MS, alarms);
      takeover.goOnFrom(stay, await readStoredEnd(signals, stay, []));
    }
    return {
      beatsMs: (await allOf<any>(signals.beats(stay, ALL_TIME))).map(({ t }) => t),
      samples: (await allOf<any>(signals.wholeRuns(stay, ALL_TIME))).reduce(
        (sum, run) => sum + run.samplesMv[0].length,
        0,
      ),
      rhythms: (await signals.findings(stay, ALL_TIME, { type: 'rhythm', limit: 100 })).map(
        ({ rhythm }) => rhythm,
      ),
      episodes: alarms.list({ ...ALL_TIME, ...stay, wards: null, limit: 100 }),
    };
  }

  function expectAsUnbroken({ beatsMs, samples, rhythms, episodes }) {
    const outline = ({ kind, state, latched }) => ({ kind, state, latched });
    expect(episodes.map(outline)).toEqual(unbroken.episodes.map(outline));
    expect(rhythms).toEqual(unbroken.rhythms);
    expect(beatsMs).toHaveLength(unbroken.beatsMs.length);
    expect(Math.max(...beatsMs.map((ms, index) => Math.abs(ms - unbroken.beatsMs[index])))).toBeLessThan(50);
    // Without a clock, each analysis dates the samples a little differently.
    expect(Math.abs(samples - unbroken.samples)).toBeLessThanOrEqual(clock === 'is right' ? 0 : 20);
  }

  beforeAll(async () => {
    const { app } = await startTestMonitor();
    [ledger, alarms, beds, signals, memory] = [Ledger, AlarmBook, BedRegistry, SignalHistory, StayMemory].map(
      (token) => app.get(token as any),
    );
    unbroken = await monitor('unbroken', []);
  });

  test('just before and just after each alarm is raised or ends', async () => {
    expect(unbroken.episodes.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['afib', 'asystole']));
    const momentsMs = new Set<number>(
      unbroken.episodes.flatMap(({ raisedAt, endDecidedAt }) => [raisedAt, endDecidedAt ?? raisedAt]),
    );
    for (const offsetS of [-0.3, 0.6]) {
      const changesS = [...momentsMs].map((ms) => (ms - START_MS) / 1000 + offsetS);
      expectAsUnbroken(
        await monitor(
          offsetS < 0 ? 'before' : 'after',
          changesS.toSorted((one, other) => one - other),
        ),
      );
    }
  });

  test('again and again, also before the last one is over', async () => {
    expectAsUnbroken(await monitor('often', [20, 61, 63, 63.4, 100, 131, 170, 210]));
  });
});
