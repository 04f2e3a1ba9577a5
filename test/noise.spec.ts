import { noiseRmsMv } from '@wardbeat/evaluation';
import { describe, expect, it } from 'vitest';
import { changed, eventsOf, ofType, played, raised, recorded, stretch } from './support/analysis';
import { missing } from './support/availability';

const WITHOUT_SECOND_LOOK = { judges: { noise: null } };
const highAlarms = (events) => raised(events).filter(({ priority }) => priority === 'high');
const timesOf = (events) => ofType(events, 'beat').map(({ t }) => t);
const lackingIn = (times, others) => times.filter((t) => !others.some((other) => Math.abs(other - t) < 0.15));

describe('a calm signal', () => {
  it.each(['pvcs', 'afib', 'svt', 'vtach', 'vfib'])('gets no second look in %s', (scenario) => {
    const block = played({ seed: 2 }, ['sinus', 30], [scenario, 30]);
    const fail = () => expect.unreachable();
    expect(eventsOf([block], { judges: { noise: { beat: fail, ventricular: fail } } })).toEqual(
      eventsOf([block], WITHOUT_SECOND_LOOK),
    );
  });
});

describe.skipIf(missing({ data: ['mitdb', 'nstdb'] }))('electrode motion', () => {
  /** From 30 s on. It stays within the first half of the noise. */
  function shaken(block, rmsMv, onlyLead = -1) {
    const { samplesMv, rateHz } = recorded('nstdb', 'em');
    const gains = samplesMv.map((noise) => rmsMv / noiseRmsMv(noise, rateHz));
    return changed(block, (mv, t, lead) => {
      const noise = samplesMv[lead];
      const isShaken = t >= 30 && (onlyLead < 0 || lead === onlyLead);
      return isShaken ? mv + gains[lead] * (noise[Math.round((t - 30) * rateHz)] - noise[0]) : mv;
    });
  }
  const options = { seed: 4, rateHz: 360, leads: ['II', 'V5'] };
  const sinus = played(options, ['sinus', 400]);

  it('raises no high alarm, and loses a third of its false beats', () => {
    const clean = stretch(recorded('mitdb', '122'), 0, 400);
    const [truth, noisy] = [timesOf(eventsOf([clean])), shaken(clean, 0.8)];
    const [before, after] = [eventsOf([noisy], WITHOUT_SECOND_LOOK), eventsOf([noisy])];
    expect(highAlarms(before)).not.toEqual([]);
    expect(highAlarms(after)).toEqual([]);
    expect(lackingIn(timesOf(after), truth).length).toBeLessThan(
      (2 / 3) * lackingIn(timesOf(before), truth).length,
    );
    const beats = ofType(after, 'beat');
    const misfits = beats.filter(
      ({ t, rr }, index) => rr !== null && Math.abs(t - rr - beats[index - 1].t) > 1e-6,
    );
    expect(misfits).toEqual([]);
  });

  it.each([0, 1])('on lead %d alone is passed over for the other', (lead) => {
    const [truth, events] = [timesOf(eventsOf([sinus])), eventsOf([shaken(sinus, 0.6, lead)])];
    expect([...lackingIn(timesOf(events), truth), ...lackingIn(truth, timesOf(events))]).toEqual([]);
    expect(raised(events)).toEqual([]);
  });

  it.each([
    ['vtach', 'vtach'],
    ['svt', 'extreme-tachycardia'],
  ])('does not hide or delay the alarm for %s', (scenario, kind) => {
    const noisy = shaken(played(options, ['sinus', 60], [scenario, 30]), 0.25);
    const raisedAtS = (events) => raised(events).find((alarm) => alarm.kind === kind).t;
    expect(raisedAtS(eventsOf([noisy]))).toBeLessThanOrEqual(
      raisedAtS(eventsOf([noisy], WITHOUT_SECOND_LOOK)),
    );
  });
});
