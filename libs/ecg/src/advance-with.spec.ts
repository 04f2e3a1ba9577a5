import { of, Subject, tap } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { advanceWith } from './advance-with';

const appending = (letter) =>
  advanceWith(() => {
    let count = 0;
    return { advance: ({ text }) => ({ text: `${text}${letter}${++count}` }) };
  });

describe('stages that follow one another', () => {
  it('run in order, each with the state of its own subscription', () => {
    const stream$ = of({ text: '' }, { text: '' }).pipe(
      appending('a'),
      appending('b'),
      tap(),
      appending('c'),
    );
    const seen = [];
    for (let turn = 0; turn < 2; turn++) stream$.subscribe(({ text }) => seen.push(text));
    expect(seen).toEqual(['a1b1c1', 'a2b2c2', 'a1b1c1', 'a2b2c2']);
  });

  it('stop at a failure, pass it on, and leave the source', () => {
    const [source$, later, error] = [new Subject<any>(), vi.fn(), vi.fn()];
    const failing = advanceWith(() => ({ advance: () => JSON.parse('{') }));
    source$.pipe(appending('a'), failing, advanceWith(later)).subscribe({ error });
    source$.next({ text: '' });
    expect(error).toHaveBeenCalledExactlyOnceWith(expect.any(SyntaxError));
    expect(later).not.toHaveBeenCalled();
    expect(source$.observed).toBe(false);
  });

  it('leave the source with their subscriber', () => {
    const source$ = new Subject<any>();
    source$.pipe(appending('a'), appending('b')).subscribe().unsubscribe();
    expect(source$.observed).toBe(false);
  });
});
