import { DEFAULT_ALARM_LIMITS } from '@wardbeat/alarms';
import { bedTopic, encodeBinaryFrame } from '@wardbeat/protocol';
import { SyntheticPatient } from '@wardbeat/simulators';
import { beforeAll, describe, expect, test } from 'vitest';
import { startTestMonitor } from '../../../../../test/support/monitor';
import { AlarmBook } from '../../alarms/alarm-book';
import { TICKS_PER_ROUND } from '../../analysis/messages';
import { Shard } from '../../analysis/shard';
import { BedRegistry } from '../../beds/bed-registry';
import { Ledger } from '../../journal/ledger';
import { SignalStore } from '../../store/signal-store';
import { Takeover } from './takeover';

const FRAME_MS = 250;
const REPLAY_MS = 45_250;
const START_MS = Date.UTC(2026, 0);
const END_S = 340;
const ALL_TIME = { from: 0, to: Date.UTC(2027, 0) };
/** Seconds at which the patient changes. */
const STORY = { 50: 'afib', 120: 'sinus', 200: 'asystole', 222: 'sinus' };

/** A device with a clock, or one without, whose frames are dated by when they arrive. */
function recordFrames(hasClock) {
  const patient = new SyntheticPatient({ seed: 3, scenario: 'sinus' });
  return Array.from({ length: (END_S * 1000) / FRAME_MS }, (_, seq) => {
    const timeMs = START_MS + seq * FRAME_MS;
    const scenario = STORY[(seq * FRAME_MS) / 1000];
    if (scenario) patient.scenario = scenario;
    const payload = encodeBinaryFrame({ ...patient.next(FRAME_MS / 1000), ...(hasClock && { timeMs }) });
    return { payload, arrivalMs: timeMs + FRAME_MS + ((seq * 7) % 40), endsRound: seq % 2 === 1 };
  });
}

describe.each([true, false])('a takeover, device with a clock: %s', (hasClock) => {
  const frames = recordFrames(hasClock);
  let [ledger, alarms, beds, signals]: any[] = [];
  let unbroken;

  /** One owner: analyses the frames in a range of times, and stops without a flush. */
  function own(stay, fromMs, toMs, takeover?) {
    const shard = new Shard([], (report) => {
      const { segments, conditions } = takeover?.keepNew(report) ?? report;
      ledger.apply([
        { type: 'signal', segments, at: 0 },
        ...conditions.map((each) => ({ type: 'condition', ...each, at: 0 })),
      ]);
    });
    const open = alarms.ofBed(stay).open.filter(({ latched }) => !latched);
    shard.handle({
      type: 'start',
      start: { ...stay, run: 1, nowMs: fromMs, open, limits: DEFAULT_ALARM_LIMITS, methods: [] },
    });
    let checkpointMs;
    for (const { payload, arrivalMs, endsRound } of frames) {
      if (arrivalMs < fromMs || arrivalMs > toMs) continue;
      const batch = {
        topics: [bedTopic(stay, 'samples')],
        arrivalsMs: [arrivalMs],
        ends: [payload.length],
        payloads: new Uint8Array(payload),
      };
      shard.handle({ type: 'messages', batch });
      if (!endsRound) continue;
      for (let turn = 0; turn < TICKS_PER_ROUND; turn++)
        shard.handle({ type: 'tick', nowMs: arrivalMs, longSegments: false });
      checkpointMs = arrivalMs;
    }
    return checkpointMs;
  }

  /** What is on record for a bed whose owner changed at these seconds. */
  function monitor(bed, changesS) {
    const stay = { ward: 'icu', bed, stay: 0 };
    ledger.apply([{ type: 'bed-seen', ...stay, at: 0 }]);
    let takeover;
    for (const untilS of [...changesS, Infinity]) {
      const checkpointMs = own(stay, takeover?.replayFromMs ?? START_MS, START_MS + untilS * 1000, takeover);
      takeover = new Takeover(checkpointMs, REPLAY_MS, alarms, beds, signals);
    }
    return {
      beatsMs: [...signals.beats(stay, ALL_TIME)].map(({ t }) => t),
      samples: [...signals.wholeRuns(stay, ALL_TIME)].reduce((sum, run) => sum + run.samplesMv[0].length, 0),
      rhythms: signals.findings(stay, ALL_TIME, { type: 'rhythm', limit: 100 }).map(({ rhythm }) => rhythm),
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
    expect(Math.abs(samples - unbroken.samples)).toBeLessThanOrEqual(hasClock ? 0 : 20);
  }

  beforeAll(async () => {
    const { app } = await startTestMonitor();
    [ledger, alarms, beds, signals] = [Ledger, AlarmBook, BedRegistry, SignalStore].map((token) =>
      app.get(token as any),
    );
    unbroken = monitor('unbroken', []);
  });

  test('just before and just after each alarm is raised or ends', () => {
    expect(unbroken.episodes.map(({ kind }) => kind)).toEqual(expect.arrayContaining(['afib', 'asystole']));
    const momentsMs = new Set<number>(
      unbroken.episodes.flatMap(({ raisedAt, endDecidedAt }) => [raisedAt, endDecidedAt ?? raisedAt]),
    );
    for (const offsetS of [-0.3, 0.6]) {
      const changesS = [...momentsMs].map((ms) => (ms - START_MS) / 1000 + offsetS);
      expectAsUnbroken(
        monitor(
          offsetS < 0 ? 'before' : 'after',
          changesS.toSorted((one, other) => one - other),
        ),
      );
    }
  });

  test('again and again, also before the last one is over', () => {
    expectAsUnbroken(monitor('often', [20, 61, 63, 63.4, 100, 131, 170, 210]));
  });
});
