import { trackRhythm } from '@wardbeat/ecg';
import type { AlarmEvent, AlarmKind } from '@wardbeat/protocol';
import { from, mergeMap, of } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Script } from '../../ecg/src/rhythm/testing/scripted-steps';
import { resolveAlarmLimits } from './limits';
import { watchAlarms } from './watch-alarms';

function eventsOf(script: Script, kind: AlarmKind, limits = {}, open = []): AlarmEvent[] {
  const alarms: AlarmEvent[] = [];
  from(script.steps())
    .pipe(
      trackRhythm(),
      watchAlarms(of(resolveAlarmLimits(limits)), open),
      mergeMap((tick) => tick.alarms),
    )
    .subscribe((event) => alarms.push(event));
  return alarms.filter((alarm) => alarm.kind === kind);
}

const start = () => new Script().sinus(20);

describe('repeats', () => {
  const repeats = (script: Script, kind: AlarmKind, limits = {}) =>
    eventsOf(script.sinus(5), kind, limits)
      .filter(({ state }) => state === 'raised')
      .map(({ repeat }) => repeat);
  const pauses = (apartS: number) => start().beats('N', 3).sinus(apartS).beats('N', 3);
  const bursts = (...ratesBpm: number[]) =>
    ratesBpm.reduce((script, rateBpm) => script.sinus(15, rateBpm).sinus(40), start());

  it('are alarms of a kind that ended less than repeatS ago', () => {
    expect(repeats(pauses(590), 'pause')).toEqual([undefined, true]);
    expect(repeats(pauses(605), 'pause')).toEqual([undefined, undefined]);
    expect(repeats(pauses(60), 'pause', { repeatS: 0 })).toEqual([undefined, undefined]);
  });

  it('are never lethal', () => {
    const twice = (letters: string, rrS: number) => start().beats(letters, rrS).sinus(40).beats(letters, rrS);
    expect(repeats(twice('VVVVV', 0.4), 'vtach')).toEqual([undefined, undefined]);
    expect(repeats(twice('N', 5), 'asystole')).toEqual([undefined, undefined]);
  });

  it('end where it is clearly worse than at first, also by small steps', () => {
    const flags = repeats(bursts(145, 155, 165, 180, 150), 'extreme-tachycardia');
    expect([flags.slice(0, 3), flags.slice(-2)]).toEqual([
      [undefined, true, true],
      [undefined, true],
    ]);
  });

  it('give way to a new alarm when they grow clearly worse', () => {
    const events = eventsOf(bursts(38).sinus(20, 38).sinus(30, 27), 'extreme-bradycardia');
    expect(events.slice(2)).toMatchObject([
      { state: 'raised', repeat: true },
      { state: 'cleared', reason: 'Became clearly worse' },
      { state: 'raised', t: events[3].t },
    ]);
    expect(events[4]).not.toHaveProperty('repeat');
  });
});

describe('the end of an episode', () => {
  it.each<[AlarmKind, Script, number]>([
    ['vtach', start().beats('VVVVVVVV', 0.4), 23.2],
    ['vtach', start().beats('VVVVV', 0.4).sinus(8).beats('VVVVV', 0.4), 32],
    ['couplet', start().beats('VV', 0.5), 21],
    ['pause', start().beats('N', 3), 23],
    ['asystole', start().beats('N', 9), 29],
    ['bigeminy', start().beats('NVNVNVNV', 0.8), 26.4],
    ['lead-off', start().without(10, 'off'), 30],
  ])('is when %s was last there', (kind, script, endS) => {
    const [raised, cleared] = eventsOf(script.sinus(130), kind);
    expect(raised).not.toHaveProperty('endedAt');
    expect(Math.abs(cleared.endedAt - endS)).toBeLessThanOrEqual(0.5);
    expect(cleared).not.toHaveProperty('switchedOff');
  });

  it('is no earlier than the stream, for an alarm from before a restart', () => {
    const open = [{ kind: 'couplet', onset: -50 }];
    expect(eventsOf(new Script().sinus(130), 'couplet', {}, open)).toMatchObject([{ endedAt: 0 }]);
  });

  it('says when the alarm was switched off', () => {
    const [cleared] = eventsOf(start(), 'afib', { disabled: ['afib'] }, [{ kind: 'afib', onset: -50 }]);
    expect(cleared).toMatchObject({ state: 'cleared', switchedOff: true, endedAt: cleared.t });
  });
});
