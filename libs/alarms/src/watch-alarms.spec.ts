import { trackRhythm } from '@wardbeat/ecg';
import type { AlarmEvent, AlarmKind } from '@wardbeat/protocol';
import fc from 'fast-check';
import { BehaviorSubject, from, mergeMap, tap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Script } from '../../ecg/src/rhythm/testing/scripted-steps';
import type { OpenAlarm } from './alarm-watcher';
import { type AlarmLimits, resolveAlarmLimits } from './limits';
import { watchAlarms } from './watch-alarms';

interface Setting {
  limits?: Partial<AlarmLimits>;
  limitsFromS?: number;
  open?: OpenAlarm[];
}

function alarmsOf(script: Script, { limits = {}, limitsFromS = 0, open = [] }: Setting = {}): AlarmEvent[] {
  const limits$ = new BehaviorSubject(resolveAlarmLimits());
  const changed = resolveAlarmLimits(limits);
  const alarms: AlarmEvent[] = [];
  from(script.steps())
    .pipe(
      tap(({ endS }) => endS >= limitsFromS && limits$.next(changed)),
      trackRhythm(),
      watchAlarms(limits$, open),
      mergeMap((tick) => tick.alarms),
    )
    .subscribe((event) => alarms.push(event));
  return alarms;
}

const start = () => new Script().sinus(20);
const raised = (alarms: AlarmEvent[]) =>
  alarms.filter(({ state }) => state === 'raised').map(({ kind }) => kind);
const states = (alarms: AlarmEvent[], kind: AlarmKind) =>
  alarms.filter((alarm) => alarm.kind === kind).map(({ state }) => state);

describe('conditions', () => {
  it.each<[string, Script, AlarmKind[]]>([
    ['sinus rhythm', start().sinus(120), []],
    ['2.4 s without a beat', start().beats('N', 2.4), []],
    ['2.6 s without a beat', start().beats('N', 2.6), ['pause']],
    ['3.9 s without a beat', start().beats('N', 3.9), ['pause', 'extreme-bradycardia']],
    ['4.1 s without a beat', start().beats('N', 4.1), ['pause', 'asystole', 'extreme-bradycardia']],
    ['two PVCs', start().beats('VV', 0.5), ['couplet']],
    ['four fast PVCs', start().beats('VVVV', 0.45), ['pvc-run']],
    ['five fast PVCs', start().beats('VVVVV', 0.45), ['vtach']],
    ['six slow PVCs', start().beats('VVVVVV', 0.7), ['pvc-run']],
    ['a very early PVC', start().beats('V', 0.28), ['r-on-t']],
    ['two cycles of bigeminy', start().beats('NVNV', 0.8), []],
    ['three cycles of bigeminy', start().beats('NVNVNV', 0.8), ['bigeminy']],
    ['three cycles of trigeminy', start().beats('NNVNNVNNV', 0.8), ['trigeminy']],
    ['ten PVCs in a minute', start().beats('NNNV'.repeat(10), 0.8), []],
    ['eleven PVCs in a minute', start().beats('NNNV'.repeat(11), 0.8), ['pvc-rate']],
    ['PVCs of two shapes', start().beats('NNNVNNNW'.repeat(2), 0.8), ['multiform-pvc']],
    ['five fast atrial beats', start().beats('SSSSS', 0.35), ['svt']],
    ['five slower atrial beats', start().beats('SSSSS', 0.45), []],
    ['45/min for 10 s', start().sinus(10, 45), []],
    ['45/min for 30 s', start().sinus(30, 45), ['bradycardia']],
    ['35/min for 5 beats', start().beats('NNNN', 60 / 35), ['extreme-bradycardia']],
    ['130/min for 30 s', start().sinus(30, 130), ['tachycardia']],
    ['145/min for 10 beats', start().beats('N'.repeat(10), 60 / 145), []],
    ['145/min for 17 beats', start().beats('N'.repeat(17), 60 / 145), ['extreme-tachycardia']],
    ['a loose lead', start().without(30, 'off'), ['lead-off']],
    ['a gap', start().without(30, 'missing'), ['no-signal']],
    ['8 s of noise', start().without(8, 'noisy'), []],
    ['12 s of noise', start().without(12, 'noisy'), ['noise']],
  ])('%s', (_, script, expected) => {
    expect(raised(alarmsOf(script.sinus(10)))).toEqual(expected);
  });

  const ragged = (letter, count, rrS, doubts = {}) => {
    const script = start();
    for (let beat = 0; beat < count; beat++) script.beats(letter, rrS * [0.7, 1, 1.3][beat % 3], doubts);
    return script;
  };
  it.each<[string, AlarmKind, (doubts) => Script]>([
    ['a ragged fast rate', 'extreme-tachycardia', (doubts) => ragged('N', 24, 0.38, doubts)],
    ['a lasting one', 'tachycardia', (doubts) => ragged('N', 60, 0.46, doubts)],
    ['five odd complexes', 'vtach', (doubts) => start().beats('VVVVV', 0.45, doubts)],
    ['eight ragged ones', 'vtach', (doubts) => ragged('V', 8, 0.4, doubts)],
    ['a slow rate', 'extreme-bradycardia', (doubts) => start().beats('NNNN', 1.8, doubts)],
  ])('%s is no %s when its beats may be noise', (_, kind, script) => {
    expect(raised(alarmsOf(script({ doubt: 0.02 }).sinus(10)))).toContain(kind);
    expect(raised(alarmsOf(script({ doubt: 0.3 }).sinus(10)))).not.toContain(kind);
  });

  it.each<[AlarmKind, string]>([
    ['extreme-tachycardia', 'N'.repeat(17)],
    ['vtach', 'VVVVVV'],
  ])('raises %s on doubtful beats that keep time', (kind, letters) => {
    expect(raised(alarmsOf(start().beats(letters, 0.4, { doubt: 0.3 }).sinus(10)))).toContain(kind);
  });

  it('takes no rate for slow whose intervals may hide beats', () => {
    expect(raised(alarmsOf(start().beats('NNNN', 1.7, { gapDoubt: 0.4 }).sinus(10)))).toEqual([]);
  });

  it('gives the onset, and the reason in words and numbers', () => {
    const [alarm] = alarmsOf(start().beats('VVVVV', 0.4).sinus(5));
    expect(alarm).toMatchObject({
      priority: 'high',
      onset: expect.closeTo(20.4),
      reason: '5 ventricular beats at 150/min (limit 5 above 100/min)',
      evidence: { beats: 5, rateBpm: 150, limitBeats: 5, limitBpm: 100 },
    });
  });

  it('decides on a run that the end of the record cuts short', () => {
    expect(raised(alarmsOf(start().beats('VVV', 0.45)))).toEqual(['pvc-run']);
  });

  it('raises a technical alarm when dropouts would hide an asystole', () => {
    const script = start();
    for (let i = 0; i < 6; i++) script.without(1, 'missing').without(3);
    expect(raised(alarmsOf(script))).toContain('noise');
  });

  it('finds an asystole through a brief burst of noise', () => {
    expect(raised(alarmsOf(start().without(2).without(0.75, 'noisy').without(2.5)))).toContain('asystole');
  });

  it('raises a technical alarm for a signal that drops out again and again', () => {
    const script = start();
    for (let i = 0; i < 10; i++) script.without(1.5, 'missing').beats('N', 0.8);
    expect(raised(alarmsOf(script))).toEqual(['noise']);
  });
});

describe('episodes', () => {
  it('makes one of a condition that comes and goes', () => {
    const script = start();
    for (let i = 0; i < 5; i++) script.beats('NVNVNV', 0.8).sinus(40);
    const alarms = alarmsOf(script.sinus(30)).filter(({ kind }) => kind === 'bigeminy');
    expect(alarms.map(({ state }) => state)).toEqual(['raised', 'cleared']);
    expect(alarms[1].onset).toBe(alarms[0].onset);
  });

  it('holds while a rate hovers at its limit', () => {
    const script = start().sinus(30, 125).sinus(120, 118);
    expect(states(alarmsOf(script), 'tachycardia')).toEqual(['raised']);
    expect(states(alarmsOf(script.sinus(45, 100)), 'tachycardia')).toEqual(['raised', 'cleared']);
  });

  it.each(['off', 'missing', 'noisy'] as const)(
    'clears no clinical alarm while the signal is %s',
    (state) => {
      const script = start().beats('VVVVVV', 0.4).without(300, state);
      expect(states(alarmsOf(script), 'vtach')).toEqual(['raised']);
      expect(states(alarmsOf(script.sinus(30)), 'vtach')).toEqual(['raised', 'cleared']);
    },
  );

  it('clears a technical alarm when the signal returns', () => {
    expect(states(alarmsOf(start().without(10, 'off').sinus(10)), 'lead-off')).toEqual(['raised', 'cleared']);
  });

  it('follows limits that change while running', () => {
    const [alarm] = alarmsOf(start().sinus(100), { limits: { tachycardiaBpm: 70 }, limitsFromS: 60 });
    expect(alarm.kind).toBe('tachycardia');
    expect(alarm.t).toBeCloseTo(75.5, 0);
  });

  it('clears an alarm that is turned off, and does not raise it again', () => {
    const setting: Setting = { limits: { disabled: ['tachycardia'] }, limitsFromS: 60 };
    const alarms = alarmsOf(start().sinus(120, 130), setting);
    expect(alarms).toMatchObject([{ state: 'raised' }, { state: 'cleared', t: 60, reason: 'Turned off' }]);
  });

  it('carries on alarms from before a restart, until the signal shows their end', () => {
    const open: OpenAlarm[] = [
      { kind: 'tachycardia', onset: -500 },
      { kind: 'afib', onset: -900 },
    ];
    expect(alarmsOf(new Script().without(200, 'off'), { open })).toMatchObject([{ kind: 'lead-off' }]);
    expect(alarmsOf(new Script().sinus(100, 130), { open })).toMatchObject([
      { kind: 'afib', state: 'cleared', onset: -900 },
    ]);
  });

  it('alternates raised and cleared, with one onset for each episode, whatever happens', () => {
    const letters = fc.string({ unit: fc.constantFrom(...'NNNVVWS'), maxLength: 25 });
    const part = fc.oneof(
      fc.tuple(letters, fc.integer({ min: 25, max: 300 })).map(
        ([beats, centis]) =>
          (script: Script) =>
            script.beats(beats, centis / 100),
      ),
      fc.nat(90).map((durationS) => (script: Script) => script.sinus(durationS)),
      fc.tuple(fc.nat(20), fc.constantFrom('usable', 'noisy', 'off', 'missing')).map(
        ([durationS, state]) =>
          (script: Script) =>
            script.without(durationS, state),
      ),
    );
    fc.assert(
      fc.property(fc.array(part, { maxLength: 12 }), (parts) => {
        const latest = new Map<AlarmKind, AlarmEvent>();
        for (const alarm of alarmsOf(parts.reduce((script, add) => add(script), start()))) {
          const before = latest.get(alarm.kind);
          expect(alarm.state).not.toBe(before?.state ?? 'cleared');
          expect(alarm.onset).toBeLessThanOrEqual(alarm.t);
          if (alarm.state === 'cleared') expect(alarm.onset).toBe(before!.onset);
          else expect(alarm.onset).toBeGreaterThan(before?.onset ?? -1);
          latest.set(alarm.kind, alarm);
        }
      }),
      { numRuns: 60 },
    );
  });
});
