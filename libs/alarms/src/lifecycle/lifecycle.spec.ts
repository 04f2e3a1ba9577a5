import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ALARM_CATALOGUE, masks } from '../catalogue';
import { alarmsToRemindOf, type BedAlarms, overdueAlarms, stepAlarms } from './lifecycle';

function raise(kind, t = 0): any {
  const { priority } = ALARM_CATALOGUE[kind];
  const request = { type: 'alarm', id: `${kind}.${t}`, ward: 'icu', bed: '1', stay: 0, kind, priority, t };
  return { type: 'raise', at: t, request: { ...request, onset: t, reason: '', evidence: {} } };
}
const end = (kind, t = 0) => ({ type: 'end', kind, t });
const acknowledge = (id, at = 0) => ({ type: 'acknowledge', id, user: 'nurse', at });

function run(...inputs) {
  let bed: BedAlarms = { open: [], audioPausedUntil: null };
  const steps = inputs.map((input) => {
    const before = bed;
    const step = stepAlarms(bed, input);
    bed = step.bed;
    return { input, before, ...step };
  });
  const changes = steps.flatMap((step) => step.changes);
  const states = changes.filter(({ newState }) => newState).map(({ alarm }) => `${alarm.id} ${alarm.state}`);
  return { bed, steps, changes, states };
}

describe('the alarm lifecycle', () => {
  it('clears a medium alarm when its condition ends', () => {
    expect(run(raise('afib'), end('afib', 9)).states).toEqual(['afib.0 raised', 'afib.0 cleared']);
  });

  it('latches a high alarm until it is acknowledged', () => {
    const inputs = [raise('vtach'), end('vtach', 5)];
    expect(run(...inputs).bed.open).toMatchObject([{ state: 'raised', latched: true, endedAt: 5 }]);

    const { states, changes } = run(...inputs, acknowledge('vtach.0', 20));
    expect(states).toEqual(['vtach.0 raised', 'vtach.0 acknowledged', 'vtach.0 cleared']);
    expect(changes.at(-1).alarm).toMatchObject({ t: 20, endedAt: 5, acknowledgedBy: 'nurse' });
  });

  it('does not latch a high alarm that was acknowledged while it lasted', () => {
    expect(run(raise('vfib'), acknowledge('vfib.0'), end('vfib')).bed.open).toEqual([]);
  });

  it('masks a lower alarm of the chain only while the higher condition lasts', () => {
    const inputs = [raise('pvc-rate'), raise('afib'), raise('vtach')];
    const masked = ({ bed }) => bed.open.filter((alarm) => alarm.masked).map(({ kind }) => kind);
    expect(masked(run(...inputs))).toEqual(['pvc-rate']);
    expect(masked(run(...inputs, end('vtach')))).toEqual([]);
  });

  it('escalates a recurring alarm by the wait since its first unanswered episode', () => {
    const { bed } = run(raise('vtach'), end('vtach', 5000), raise('vtach', 50_000));
    expect(overdueAlarms(bed, 59_999, { high: 60 })).toEqual([]);
    expect(overdueAlarms(bed, 60_000, { high: 60 })).toMatchObject([{ id: 'vtach.50000' }]);
  });

  it('holds back escalation until an audio pause expires', () => {
    const { bed } = run(raise('afib'), { type: 'pause-audio', until: 120_000 });
    expect(overdueAlarms(bed, 119_999, { medium: 60 })).toEqual([]);
    expect(overdueAlarms(bed, 120_000, { medium: 60 })).toHaveLength(1);
  });

  it('ends an audio pause for a new high alarm, and for no other', () => {
    const pause = { type: 'pause-audio', until: 120_000 };
    expect(run(pause, raise('afib')).bed.audioPausedUntil).toBe(120_000);
    expect(run(pause, raise('asystole')).bed.audioPausedUntil).toBeNull();
  });
});

describe('the end of an alarm', () => {
  it('is dated to the condition, and its state to the decision', () => {
    const { changes } = run(raise('pause', 10), { ...end('pause', 40), endedAt: 10.5 });
    expect(changes.at(-1).alarm).toMatchObject({ state: 'cleared', t: 40, endedAt: 10.5, endDecidedAt: 40 });
  });

  it('says that it was switched off, while latched and for good', () => {
    const { changes } = run(
      raise('vtach'),
      { ...end('vtach', 5), switchedOff: true },
      acknowledge('vtach.0'),
    );
    expect(changes.map(({ alarm }) => alarm.switchedOff)).toEqual([undefined, true, true, true]);
  });
});

describe('reminders', () => {
  const known = [raise('vfib'), raise('vtach'), raise('afib')].flatMap((input) => [
    input,
    acknowledge(input.request.id, 1000),
  ]);
  const remind = { type: 'remind', id: 'vfib.0', nth: 1 };
  const due = (inputs, nowMs, disabled = []) =>
    alarmsToRemindOf(run(...inputs).bed, nowMs, { remindS: 180, disabled }).map(({ kind }) => kind);

  it('are due for a high alarm in sight, remindS after each acknowledgement', () => {
    expect([due(known, 180_999), due(known, 181_000)]).toEqual([[], ['vfib']]);
    expect(due([...known, remind], 999_000)).toEqual([]);
    const again = [...known, remind, acknowledge('vfib.0', 200_000)];
    expect([due(again, 379_999), due(again, 380_000)]).toEqual([[], ['vfib']]);
  });

  it('wait for an audio pause, and spare a kind that is switched off', () => {
    const paused = [...known, { type: 'pause-audio', until: 200_000 }];
    expect([due(paused, 199_999), due(paused, 200_000)]).toEqual([[], ['vfib']]);
    expect(due([...known, end('vfib')], 200_000, ['vtach'])).toEqual([]);
  });

  it('keep the state and the first acknowledgement, and come once however often they are asked for', () => {
    const { bed, states } = run(...known, remind, acknowledge('vfib.0', 200_000), remind);
    expect(states).toEqual(run(...known).states);
    expect(bed.open[0]).toMatchObject({ acknowledgedAt: 1000, reminding: false, reminders: 1 });
  });

  it('stop when the condition ends', () => {
    const { changes } = run(...known, remind, end('vfib'));
    expect(changes.findLast(({ newState }) => newState).alarm).toMatchObject({
      state: 'cleared',
      reminding: false,
    });
  });
});

describe('a quiet repeat', () => {
  const quiet = raise('extreme-tachycardia');
  quiet.request.quiet = true;

  it('neither escalates, latches nor ends an audio pause', () => {
    expect(overdueAlarms(run(quiet).bed, 999_000, { high: 60 })).toEqual([]);
    expect(run(quiet, end('extreme-tachycardia')).bed.open).toEqual([]);
    expect(run({ type: 'pause-audio', until: 5 }, quiet).bed.audioPausedUntil).toBe(5);
  });

  it('of a technical alarm reminds if it goes on, but not once it is acknowledged itself', () => {
    const again = raise('lead-off');
    again.request.quiet = true;
    const due = (...inputs) => alarmsToRemindOf(run(...inputs).bed, 200_000, { remindS: 180, disabled: [] });
    expect(due(again)).toHaveLength(1);
    expect(due(again, acknowledge(again.request.id))).toEqual([]);
    expect(due(raise('lead-off'))).toEqual([]);
  });

  it('reminds if it is high and goes on, until it is acknowledged', () => {
    const { id } = quiet.request;
    expect(alarmsToRemindOf(run(quiet).bed, 180_000, { remindS: 180, disabled: [] })).toHaveLength(1);
    const { bed } = run(quiet, { type: 'remind', id, nth: 1 }, acknowledge(id));
    expect(bed.open).toMatchObject([{ state: 'acknowledged', reminding: false }]);
  });
});

describe('for any sequence of inputs', () => {
  const kind = fc.constantFrom(
    'vfib',
    'vtach',
    'pvc-rate',
    'couplet',
    'asystole',
    'afib',
    'lead-off',
    'noise',
  );
  const action = fc.constantFrom(
    'raise',
    'raise',
    'raise',
    'end',
    'end',
    'acknowledge',
    'escalate',
    'remind',
    'pause',
    'stop',
  );
  const histories = fc.array(fc.tuple(action, kind), { maxLength: 60, size: 'max' }).map((moves) => {
    const latestId = {};
    const inputs = moves.map(([move, alarmKind], t) => {
      if (move === 'raise') latestId[alarmKind] = `${alarmKind}.${t}`;
      return {
        raise: raise(alarmKind, t),
        end: end(alarmKind, t),
        acknowledge: acknowledge(latestId[alarmKind], t),
        escalate: { type: 'escalate', id: latestId[alarmKind] },
        remind: { type: 'remind', id: latestId[alarmKind], nth: t },
        pause: { type: 'pause-audio', until: t + 10 },
        stop: { type: 'stop-monitoring', at: t },
      }[move];
    });
    return run(...inputs);
  });
  const holds = (name, check) =>
    it(name, () => fc.assert(fc.property(histories, (history) => void check(history))));

  holds('each alarm is raised once, and then only moves forward', ({ states }) => {
    for (const id of new Set(states.map((text) => text.split(' ')[0]))) {
      const own = states.filter((text) => text.startsWith(`${id} `)).map((text) => text.split(' ')[1]);
      expect(own.join(' ')).toMatch(/^raised( acknowledged)?( cleared)?$/);
    }
  });

  holds('a client that applies the changes holds exactly the open alarms', ({ changes, bed }) => {
    const latest = new Map(changes.map(({ alarm }) => [alarm.id, alarm]));
    expect([...latest.values()].filter(({ state }: any) => state !== 'cleared')).toEqual(bed.open);
  });

  holds('every condition that lasts has one open alarm', ({ steps }) => {
    const lasting = new Set();
    for (const { input, bed } of steps) {
      if (input.type === 'raise') lasting.add(input.request.kind);
      if (input.type === 'end') lasting.delete(input.kind);
      if (input.type === 'stop-monitoring') lasting.clear();
      const active = bed.open.filter(({ latched }) => !latched).map((alarm) => alarm.kind);
      expect(active.sort()).toEqual([...lasting].sort());
    }
  });

  holds('an unanswered high alarm stays on screen unless monitoring stops', ({ steps }) => {
    for (const { input, before, bed } of steps) {
      if (input.type === 'acknowledge' || input.type === 'stop-monitoring') continue;
      const unanswered = ({ open }) =>
        open.filter((a) => a.priority === 'high' && a.state === 'raised').map((a) => a.kind);
      expect(unanswered(bed)).toEqual(expect.arrayContaining(unanswered(before)));
    }
  });

  holds('a masked alarm always has a visible higher one in its chain', ({ steps }) => {
    for (const { open } of steps.map(({ bed }) => bed)) {
      const covered = (alarm) =>
        open.some((other) => !other.masked && !other.latched && masks(other.kind, alarm.kind));
      expect(open.map(({ masked }) => masked)).toEqual(open.map(covered));
    }
  });

  holds('an input given twice changes nothing the second time', ({ steps }) => {
    for (const { input, bed } of steps) expect(stepAlarms(bed, input)).toEqual({ bed, changes: [] });
  });
});
