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
