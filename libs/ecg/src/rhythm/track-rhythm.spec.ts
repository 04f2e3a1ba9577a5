import { from, mergeMap } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { Script } from './testing/scripted-steps';
import { trackRhythm } from './track-rhythm';

function eventsOf(script: Script, type: string): any[] {
  const events: any[] = [];
  from(script.steps())
    .pipe(
      trackRhythm(),
      mergeMap((tick) => tick.events),
    )
    .subscribe((event) => event.type === type && events.push(event));
  return events;
}

const rhythmsOf = (script: Script) =>
  eventsOf(script, 'rhythm').map(({ rhythm, t }) => `${rhythm} ${t.toFixed(1)}`);
const lastVitals = (script: Script) => eventsOf(script, 'vitals').at(-1);
const start = () => new Script().sinus(20);

describe('rhythm events', () => {
  it.each([
    [start().beats('VVVV', 0.4), ['vtach 20.4', 'sinus 21.8']],
    [start().beats('SSSSSS', 0.4), ['svt 20.4', 'sinus 22.4']],
    [start().beats('NV'.repeat(4), 0.8), ['bigeminy 21.6', 'sinus 26.4']],
    [start().beats('NNV'.repeat(3), 0.8), ['trigeminy 22.4', 'sinus 27.2']],
    [start().beats('N', 6), ['asystole 20.0', 'sinus 26.0']],
    [start().beats('P'.repeat(10), 0.8), ['paced 20.8', 'sinus 28.8']],
    [start().without(10, 'off'), ['noise 20.5', 'sinus 30.5']],
  ])('are dated back to the onset (%#)', (script, expected) => {
    expect(rhythmsOf(script.sinus(20))).toEqual(['sinus 0.8', ...expected]);
  });

  it('keep to a ventricular tachycardia in which one beat is called normal', () => {
    expect(rhythmsOf(start().beats('VVVvVVV', 0.4).sinus(10))).toEqual([
      'sinus 0.8',
      'vtach 20.4',
      'sinus 23.0',
    ]);
  });
});

describe('vitals', () => {
  it('come once a second', () => {
    expect(eventsOf(new Script().sinus(8), 'vitals').map(({ t }) => t)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });

  it('give a steady rate and the PVC burden in bigeminy', () => {
    const script = new Script();
    for (let i = 0; i < 60; i++) script.beats('N', 1).beats('V', 0.5);
    const vitals = eventsOf(script, 'vitals').slice(70);
    expect(new Set(vitals.map(({ heartRate }) => heartRate))).toEqual(new Set([80]));
    expect(vitals.at(-1)).toMatchObject({ pvcPerMinute: 39, pvcBurden: expect.closeTo(50, 0), afBurden: 0 });
  });

  it('measure variability over normal beats only', () => {
    const script = new Script();
    for (let i = 0; i < 30; i++) {
      for (let pair = 0; pair < 5; pair++) script.beats('N', 0.79).beats('N', 0.81);
      script.beats('V', 0.5).beats('N', 1.1);
    }
    expect(lastVitals(script)).toMatchObject({ sdnnMs: 10, rmssdMs: 20 });
  });

  it('forget PVCs after an hour', () => {
    expect(lastVitals(start().beats('NNNV'.repeat(50), 0.8).sinus(3700)).pvcBurden).toBe(0);
  });

  it('show a rate of 0 in asystole, and none without a signal', () => {
    expect(lastVitals(start().without(8)).heartRate).toBe(0);
    expect(lastVitals(start().without(8, 'missing'))).toMatchObject({ heartRate: null, pvcPerMinute: null });
  });
});
