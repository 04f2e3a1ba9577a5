/* Patients who must come through the loss of their monitor, on one machine and in a cluster alike. */
import { blockEndS } from '@wardbeat/protocol';
import { beforeAll, expect, test } from 'vitest';
import { onLeads, played, recorded, stretch } from './analysis';
import { missing } from './availability';
import { until } from './monitor';
import { expectHistory, expectStripFrom } from './strips';

const EARLY_S = 90;
const LATE_S = 10;
const LOST_AT_S = EARLY_S + LATE_S;
const END_S = LOST_AT_S + 40;
const FRAME_S = 2;
const CLOCK_STEP_MS = -45_000;
const VFDB_611_VT_S = 1197;

const leads = ['II', 'V1'];
const vtAt = (onsetS) => played({ seed: 2, leads }, ['pvcs', onsetS], ['vtach', END_S - onsetS]);
const inParts = (block) => [
  stretch(block, 0, EARLY_S),
  stretch(block, EARLY_S, LOST_AT_S),
  stretch(block, LOST_AT_S),
];

/** Each bed's signal: long before the loss, shortly before it, and after it. */
function stories(hasVfdb) {
  const [early, late, after] = inParts(vtAt(70));
  const real = (lostS) =>
    inParts({ ...stretch(recorded('vfdb', '611'), lostS - LOST_AT_S, lostS - LOST_AT_S + END_S), startS: 0 });
  return {
    'before-vt': inParts(vtAt(LOST_AT_S + 1)),
    'inside-vt': [early, late, after],
    'lead-dropped': [early, onLeads(late, 'II'), onLeads(after, 'II')],
    'lead-added': [onLeads(early, 'II'), late, after],
    'lead-dropped-meanwhile': [early, late, onLeads(after, 'V1')],
    burden: inParts(played({ seed: 3 }, ['afib', 50], ['bigeminy', 30], ['sinus', END_S - 80])),
    clock: inParts(played({ seed: 4 }, ['sinus', LOST_AT_S], ['vfib', END_S - LOST_AT_S])),
    ...(hasVfdb && { 'before-611': real(VFDB_611_VT_S - 1), 'inside-611': real(VFDB_611_VT_S + 20) }),
  };
}

/**
 * `start` gives the first `monitor`, `connect(bed, options)` for a device, `age()`, after which what was sent so far
 * is too old for a replay, and `replace()`, which kills the monitor and gives the one that takes its place.
 */
export function testInterruptedWard(start) {
  const hasVfdb = !missing({ data: ['vfdb'] });
  const beds = stories(hasVfdb);
  const before: any = {};
  let [monitor, startMs]: any[] = [];

  const stateOf = async (bed) => ({
    shapes: await monitor.list(`/beds/icu/${bed}/shapes`),
    vtach: await monitor.list(`/alarms?ward=icu&bed=${bed}&kind=vtach`),
  });

  beforeAll(async () => {
    const ward = await start();
    monitor = ward.monitor;
    startMs = Date.now() - LOST_AT_S * 1000;
    const devices: any = {};
    for (const bed in beds) devices[bed] = await ward.connect(bed, { startMs, reconnectPeriod: 200 });

    async function play(part) {
      for (const bed in beds) await devices[bed].play(beds[bed][part], FRAME_S);
      for (const bed in beds) {
        const endMs = startMs + 1000 * blockEndS(beds[bed][part]);
        await until(
          async () => (await monitor.get(`/beds/icu/${bed}`)).lastSampleAt >= endMs - 500 * FRAME_S,
          () => `part ${part} of ${bed}: ${monitor.output()}`,
        );
      }
    }

    await play(0);
    for (const bed in beds) before[bed] = await stateOf(bed);
    await ward.age();
    devices.clock.stepClock(CLOCK_STEP_MS);
    await play(1);
    monitor = await ward.replace();
    await play(2);
  });

  async function expectVentricularFrom(bed, fromS) {
    const from = startMs + 1000 * fromS;
    const beats = await monitor.list(`/beds/icu/${bed}/beats?from=${from}&to=${from + 20_000}`);
    expect(beats.length).toBeGreaterThan(35);
    expect(beats.filter((beat) => beat.class === 'V').length / beats.length).toBeGreaterThan(0.9);
    const rhythms = await monitor.list(`/beds/icu/${bed}/rhythms?from=${from}&to=${from + 20_000}`);
    expect(rhythms.map(({ rhythm }) => rhythm)).not.toContain('sinus');
  }

  /** The shape that was the usual one is still known under its id, with the beats that it had. */
  async function expectUsualBeatKept(bed) {
    const usual = before[bed].shapes.find(({ dominant }) => dominant);
    const { shapes } = await stateOf(bed);
    expect(shapes.find(({ dominant }) => dominant)).toMatchObject({ id: usual.id, label: usual.label });
    expect(shapes.find(({ dominant }) => dominant).beats).toBeGreaterThan(0.7 * usual.beats);
  }

  const withReal = (synthetic, real) => (hasVfdb ? [synthetic, real] : [synthetic]);

  test.each(withReal('before-vt', 'before-611'))('VT that begins a second later alarms: %s', async (bed) => {
    const { vtach } = await stateOf(bed);
    expect(vtach).toHaveLength(1);
    expect(vtach[0].raisedAt - startMs).toBeLessThan((LOST_AT_S + 10) * 1000);
    await expectVentricularFrom(bed, LOST_AT_S + 3);
    await expectUsualBeatKept(bed);
  });

  test.each([...withReal('inside-vt', 'inside-611'), 'lead-dropped', 'lead-added', 'lead-dropped-meanwhile'])(
    'VT that is going on stays one alarm, and the usual beat is kept: %s',
    async (bed) => {
      expect((await stateOf(bed)).vtach).toMatchObject([{ id: before[bed].vtach[0].id, endedAt: null }]);
      await expectVentricularFrom(bed, LOST_AT_S + 1);
      await expectUsualBeatKept(bed);
    },
  );

  test('the burdens go on', async () => {
    const vitals = (await monitor.list('/beds/icu/burden/vitals?from=0')).at(-1);
    expect(vitals.rhythm).toBe('sinus');
    expect(vitals.afBurden).toBeGreaterThan(20);
    expect(vitals.pvcBurden).toBeGreaterThan(0);
  });

  test("signal from a clock that was set back is all kept, and is on its alarm's strip", async () => {
    await expectHistory(monitor, 'clock', beds.clock);
    await expectStripFrom(monitor, 'clock', 'vfib', beds.clock[2]);
  });
}
