import { describe, expect, it } from 'vitest';
import { byUrgency } from './alarm-order';
import { OpenAlarms } from './open-alarms';
import { alarm } from './testing/alarms';

function connect(alarms, messages, seq, openIds) {
  alarms.beginCatchUp();
  for (const message of messages) alarms.apply(message);
  alarms.endCatchUp(seq, openIds);
  return alarms;
}

describe('OpenAlarms', () => {
  it('follows live events, and remembers where to resume', () => {
    const alarms = connect(new OpenAlarms(), [alarm('a')], 1, ['a']);
    alarms.apply(alarm('b', { seq: 2 }));
    alarms.apply(alarm('a', { seq: 3, state: 'cleared' }));
    expect([...alarms.byId.value.keys()]).toEqual(['b']);
    expect(alarms.seq.value).toBe(3);
  });

  it('keeps its alarms when the monitor says "synced" again on the same connection', () => {
    const alarms = connect(new OpenAlarms(), [alarm('a')], 1, ['a']);
    alarms.apply(alarm('b', { seq: 2 }));
    alarms.endCatchUp(2, ['a', 'b']);
    expect([...alarms.byId.value.keys()]).toEqual(['a', 'b']);
  });

  it('lets no replayed event undo a newer state', () => {
    const messages = [alarm('a', { seq: 9, state: 'acknowledged' }), alarm('a', { seq: 8 })];
    expect(connect(new OpenAlarms(), messages, 9, ['a']).byId.value.get('a').state).toBe('acknowledged');
  });

  it('reports the alarms that came and went unseen, and no others', () => {
    const alarms = connect(new OpenAlarms(), [alarm('seen')], 1, ['seen']);
    const meanwhile = [
      alarm('seen', { seq: 2, state: 'cleared' }),
      alarm('unseen', { seq: 3 }),
      alarm('unseen', { seq: 4, state: 'cleared' }),
      alarm('judged long after', { seq: 5, state: 'cleared', verdict: true }),
      alarm('couplet', { seq: 6, silent: true }),
      alarm('open', { seq: 7 }),
    ];
    connect(alarms, meanwhile, 7, ['open']);
    expect(alarms.missed.value.map(({ id }) => id)).toEqual(['unseen']);
    expect([...alarms.byId.value.keys()]).toEqual(['open']);
  });

  it('keeps its alarms and its place when a connection breaks while catching up', () => {
    const alarms = connect(new OpenAlarms(), [alarm('a')], 1, ['a']);
    alarms.beginCatchUp();
    alarms.apply(alarm('b', { seq: 5 }));
    expect([...alarms.byId.value.keys()]).toEqual(['a']);
    expect(alarms.seq.value).toBe(1);
  });
});

describe('byUrgency', () => {
  it('puts high priority first, then what nobody has acknowledged, the newest first', () => {
    const ordered = [
      alarm('asystole', { priority: 'high', kind: 'asystole' }),
      alarm('newer VT', { priority: 'high', kind: 'vtach', raisedAt: 5 }),
      alarm('VF that is over', { priority: 'high', kind: 'vfib', latched: true }),
      alarm('known high', { priority: 'high', state: 'acknowledged' }),
      alarm('new medium', { raisedAt: 5 }),
      alarm('old medium'),
      alarm('technical', { priority: 'technical' }),
      alarm('low', { priority: 'low' }),
      alarm('known medium', { state: 'acknowledged' }),
      alarm('silent', { priority: 'low', silent: true }),
    ];
    expect(ordered.toReversed().sort(byUrgency)).toEqual(ordered);
  });

  it('puts a lethal rhythm that goes on before all else, acknowledged or not', () => {
    const high = (kind, changes = {}) => alarm(kind, { priority: 'high', kind, ...changes });
    const ordered = [
      high('vtach', { state: 'acknowledged', reminding: true }),
      high('vfib', { state: 'acknowledged' }),
      high('vtach', { state: 'acknowledged' }),
      high('extreme-tachycardia'),
      high('asystole', { latched: true }),
    ];
    expect(ordered.toReversed().sort(byUrgency)).toEqual(ordered);
  });
});
