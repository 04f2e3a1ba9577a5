import { synthesize } from '@wardbeat/simulators';
import { Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { analyzeEcg } from './analyze-ecg';

const { block } = synthesize({ seed: 2, scenario: 'pvcs', durationS: 120 });
const part = (whole, fromS, toS) => ({
  ...whole,
  startS: fromS,
  samplesMv: whole.samplesMv.map((lead) => lead.subarray(fromS * whole.rateHz, toS * whole.rateHz)),
});

/** Teaches the shape of the V beats up to `taughtAtS`, and gives what comes after. */
function taught(signal, taughtAtS, label, options = {}) {
  const [blocks$, events] = [new Subject<any>(), []];
  let lessons = [];
  blocks$.pipe(analyzeEcg({ ...options, lessons: () => lessons })).subscribe((event) => events.push(event));
  blocks$.next(part(signal, 0, taughtAtS));
  const family = events.splice(0).flatMap((event) => (event.class === 'V' ? event.t : []));
  lessons = [{ id: 'one', label, includes: (t) => family.includes(t) }];
  blocks$.next(part(signal, taughtAtS, Infinity));
  blocks$.complete();
  return events;
}

const changesIn = (events) =>
  events.flatMap(({ type, class: now, original }) =>
    type === 'beat' && (original || now !== 'N') ? `${original?.class ?? ''}${now}` : [],
  );

describe('a lesson', () => {
  it('holds for later beats of its shape alone, also after a snapshot, until it is taken back', () => {
    let snapshot;
    const later = changesIn(
      taught(block, 60, 'normal', { onSnapshot: (taken) => (snapshot = { ...taken, t: 0 }) }),
    );
    expect([later.length > 10, new Set(later)]).toEqual([true, new Set(['VN'])]);
    const restored = (lessons) => {
      const [blocks$, events] = [new Subject<any>(), []];
      blocks$.pipe(analyzeEcg({ snapshot, lessons: () => lessons })).subscribe((event) => events.push(event));
      blocks$.next(part(block, 0, 30));
      return new Set(changesIn(events));
    };
    expect([restored([{ id: 'one', label: 'normal' }]), restored([])]).toEqual([
      new Set(['VN']),
      new Set(['V']),
    ]);
  });

  it('cannot hide or delay a tachycardia of the shape that was called normal', () => {
    const { block: signal } = synthesize({ seed: 2, scenario: 'vtach', onsetS: 40, durationS: 60 });
    const twice = {
      ...signal,
      samplesMv: signal.samplesMv.map((lead) => Float32Array.from([...lead, ...lead, ...lead])),
    };
    const alarmsIn = (events) => events.filter(({ kind, state }) => kind === 'vtach' && state === 'raised');
    const [asNormal, asItIs] = ['normal', 'pvc'].map((label) => taught(twice, 70, label));
    expect(alarmsIn(asItIs)).toHaveLength(2);
    expect(alarmsIn(asNormal)).toEqual(alarmsIn(asItIs));
  });
});
