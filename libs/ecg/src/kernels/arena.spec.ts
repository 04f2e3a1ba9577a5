import { from, of, Subject } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { analyzeBeats } from '../analyze-beats';
import { analyze, changed, patient, stretch } from '../testing/beat-runs';
import { Arena } from './arena';
import { floatsAt, memory } from './kernels';

const { block } = patient({ scenario: 'pvcs', durationS: 20 });

describe("the kernels' memory", () => {
  it('gives a released block out again, as zeros', () => {
    const [first, second] = [new Arena(), new Arena()];
    const address = first.allocate(404);
    floatsAt(address, 101).fill(7);
    first.release();
    expect(second.allocate(404)).toBe(address);
    expect([...floatsAt(address, 101)]).toEqual(new Array(101).fill(0));
  });

  it('keeps a recycled block from every other arena', () => {
    const arena = new Arena();
    const address = arena.allocate(408);
    arena.recycle(address);
    expect(new Arena().allocate(408)).not.toBe(address);
    expect(arena.allocate(408)).toBe(address);
  });

  it('grows under a running stream', () => {
    const arena = new Arena();
    const sizeBefore = memory.buffer.byteLength;
    function* blocks() {
      yield stretch(block, 0, 10);
      arena.allocate(sizeBefore);
      yield stretch(block, 10);
    }
    expect(analyze(blocks())).toEqual(analyze([block]));
    expect(memory.buffer.byteLength).toBeGreaterThan(sizeBefore);
  });

  it.each([
    ['completes', () => of(block)],
    ['fails', () => of(block, { ...block, rateHz: 1 })],
    ['is left', () => new Subject()],
  ])('is used again after a stream that %s', (_, source) => {
    const addresses = new Set();
    for (let stream = 0; stream < 3; stream++) {
      const blocks$: any = source();
      const running = blocks$
        .pipe(analyzeBeats())
        .subscribe({ next: ({ leads }) => addresses.add(leads[0].ringAt), error() {} });
      blocks$.next?.(block);
      running.unsubscribe();
    }
    expect(addresses.size).toBe(1);
  });

  it('stays bounded while leads and shapes come and go', () => {
    const addresses = new Set();
    const parts = Array.from({ length: 40 }, (_, part) => ({
      ...stretch(block, 0, 5),
      startS: 5 * part,
      leads: [`lead ${part}`],
    }));
    from(parts)
      .pipe(analyzeBeats())
      .subscribe(({ leads, complexes }: any) =>
        [...leads, ...complexes.map(({ shape }) => shape)].forEach(({ at }) => addresses.add(at)),
      );
    expect(addresses.size).toBeLessThan(10);
  });

  it('is not handed on while a stream that was left is still in its block', () => {
    const other = changed(block, (mv) => -2 * mv);
    const [blocks$, beats] = [new Subject<any>(), []];
    const startOther = () => {
      blocks$.pipe(analyzeBeats()).subscribe((tick) => beats.push(...tick.beats.map(({ event }) => event)));
      blocks$.next(stretch(other, 0, 10.1));
    };
    const first$ = new Subject<any>();
    const first = first$.pipe(analyzeBeats()).subscribe(({ endS }) => {
      if (endS !== 2) return;
      first.unsubscribe();
      startOther();
    });
    first$.next(block);
    blocks$.next(stretch(other, 10.1));
    blocks$.complete();
    expect(beats).toEqual(analyze([other]).beats.map(({ finalAtS, ...event }) => event));
  });
});
