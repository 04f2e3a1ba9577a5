import { InputError } from '@wardbeat/protocol';
import { analyzeEcg } from '@wardbeat/pipeline';
import { Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { classesOf, eventsOf, ofType, onLeads, played, raisedKinds, stretch } from './support/analysis';

const leads = ['II', 'V1'];
const pvcs = played({ seed: 2, leads }, ['pvcs', 200]);

function snapshotsOf(blocks, options = {}) {
  const snapshots = [];
  eventsOf(blocks, { vitals: true, ...options, onSnapshot: (snapshot) => snapshots.push(snapshot) });
  return snapshots;
}

function shapesOf(blocks, options = {}) {
  let latest;
  eventsOf(blocks, { ...options, onShapes: (shapes) => (latest = shapes) });
  return latest;
}

const beatCount = (shapes) => shapes.reduce((sum, { beats }) => sum + beats, 0);
const vitalsOf = (blocks, options = {}) => ofType(eventsOf(blocks, { vitals: true, ...options }), 'vitals');

describe('a dropout', () => {
  it.each([0.1, 3, 16, 16.25, 16.5, 17, 21, 47, 300, 7200])('of %s s is no pause or asystole', (gapS) => {
    const sinus = played({ seed: 1 }, ['sinus', 50]);
    const events = eventsOf([stretch(sinus, 0, 30), { ...stretch(sinus, 30), startS: 30 + gapS }]);
    expect(raisedKinds(events).filter((kind) => kind !== 'no-signal' && kind !== 'noise')).toEqual([]);
  });
});

describe('a snapshot', () => {
  const before = [stretch(pvcs, 0, 150)];
  const after = [{ ...stretch(pvcs, 150), startS: 0 }];
  const snapshot = { ...snapshotsOf(before).at(-1), t: 0 };

  it('is small, and comes at least once a minute and at the end', () => {
    const timesS = snapshotsOf(before).map(({ t }) => t);
    expect(Math.max(...timesS.map((t, index) => t - (timesS[index - 1] ?? 0)))).toBeLessThanOrEqual(60);
    expect(timesS.length).toBeLessThan(8);
    expect(timesS.at(-1)).toBe(150);
    expect(snapshot.bytes.length).toBeLessThan(12_000);
  });

  it('carries the shapes on', () => {
    const [restored, unbroken] = [shapesOf(after, { snapshot }), shapesOf([pvcs])];
    expect(restored.map(({ id, label }) => [id, label])).toEqual(
      unbroken.map(({ id, label }) => [id, label]),
    );
    expect(Math.abs(beatCount(restored) - beatCount(unbroken))).toBeLessThanOrEqual(1);
  });

  it('carries the burdens on, and lets them age in the time between', () => {
    const { pvcBurden, pvcPerMinute, afBurden, qtcMs } = vitalsOf(before).at(-1);
    expect(pvcBurden).toBeGreaterThan(15);
    expect(vitalsOf(after, { snapshot })[0]).toMatchObject({
      pvcBurden: expect.closeTo(pvcBurden, 0),
      afBurden,
      qtcMs: expect.closeTo(qtcMs, -1),
    });
    expect(Math.abs(vitalsOf(after, { snapshot })[14].pvcPerMinute - pvcPerMinute)).toBeLessThan(3);
    const aged = vitalsOf(after, { snapshot: { ...snapshot, t: -600 } })[0];
    expect(aged).toMatchObject({ pvcBurden: expect.closeTo(pvcBurden, 0), qtcMs: null });
    expect(vitalsOf(after, { snapshot: { ...snapshot, t: -7200 } })[0].pvcBurden).toBeNull();
  });

  it('does not count signal twice that is played to it again', () => {
    const block = played({ seed: 2, leads }, ['sinus', 60], ['bigeminy', 40], ['sinus', 20]);
    const taken = snapshotsOf([stretch(block, 0, 100)]).at(-1);
    const replayed = vitalsOf([stretch(block, 60)], { snapshot: taken }).at(-1);
    const unbroken = vitalsOf([block]).at(-1);
    expect(Math.abs(replayed.pvcBurden - unbroken.pvcBurden)).toBeLessThan(1);
    expect(Math.abs(replayed.pvcPerMinute - unbroken.pvcPerMinute)).toBeLessThanOrEqual(1);
  });

  it('has forgotten the shapes after a relearn', () => {
    const [relearn$, blocks$] = [new Subject(), new Subject()];
    let latest;
    blocks$.pipe(analyzeEcg({ relearn$, onSnapshot: (taken) => (latest = taken) })).subscribe();
    blocks$.next(stretch(pvcs, 0, 100));
    relearn$.next(1);
    blocks$.next(stretch(pvcs, 100, 105));
    expect(latest.t).toBeGreaterThan(99);
    expect(beatCount(shapesOf(after, { snapshot: { ...latest, t: 0 } }))).toBeLessThan(75);
  });

  it.each([
    ['no snapshot', () => new TextEncoder().encode('{"shapes": []}'), 'not the bytes of a patient snapshot'],
    ['cut short', (bytes) => bytes.subarray(0, 900), 'damaged'],
    ['changed', (bytes) => bytes.with(500, bytes[500] ^ 1), 'damaged'],
    ['of a later version', (bytes) => bytes.with(4, 2), 'has version 2'],
  ])('is refused at once when it is %s', (_, spoil, message) => {
    const start = () => analyzeEcg({ snapshot: { t: 0, bytes: spoil(snapshot.bytes) } });
    expect(start).toThrow(message);
    expect(start).toThrow(InputError);
  });
});

describe('a change of leads', () => {
  const split = (block, atS, first, second) => [
    onLeads(stretch(block, 0, atS), ...first),
    onLeads(stretch(block, atS), ...second),
  ];
  const changes = [
    ['added', ['II'], leads],
    ['dropped', leads, ['V1']],
    ['put first', leads, ['V1', 'II']],
  ];

  it.each(changes)('keeps the shapes and every beat when one is %s', (_, first, second) => {
    const blocks = split(pvcs, 190.1, first, second);
    expect(beatCount(shapesOf(blocks))).toBe(beatCount(shapesOf([pvcs])));
    expect(classesOf(eventsOf(blocks), 185)).toBe(classesOf(eventsOf([pvcs]), 185));
  });

  it.each(changes)('keeps a vtach going when one is %s', (_, first, second) => {
    const block = played({ seed: 2, leads }, ['sinus', 30], ['vtach', 70]);
    const events = eventsOf(split(block, 50, first, second));
    expect(events.filter(({ kind }) => kind === 'vtach')).toMatchObject([{ state: 'raised' }]);
    expect(classesOf(events, 45)).toMatch(/^V+$/);
  });

  it('knows a lead again that comes back', () => {
    const blocks = [...split(stretch(pvcs, 0, 180), 160, ['II'], ['V1']), onLeads(stretch(pvcs, 180), 'II')];
    expect(shapesOf(blocks).find(({ dominant }) => dominant).beats).toBeGreaterThan(120);
    expect(classesOf(eventsOf(blocks), 181)).toBe(classesOf(eventsOf([pvcs]), 181));
  });

  it('stays small for a device that makes up ever new names', () => {
    const blocks = Array.from({ length: 60 }, (_, index) => ({
      ...onLeads(stretch(pvcs, 3 * index, 3 * index + 3), 'II'),
      leads: [`lead ${index}`],
    }));
    expect(Math.max(...snapshotsOf(blocks).map(({ bytes }) => bytes.length))).toBeLessThan(50_000);
  });
});
