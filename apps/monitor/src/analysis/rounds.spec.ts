import { describe, expect, it } from 'vitest';
import { TICKS_PER_ROUND } from './messages';
import { Rounds } from './rounds';

const bedsNamed = (count) =>
  new Map(Array.from({ length: count }, (_, bed) => `${(bed * 7) % count}`).map((key) => [key, key]));
const round = (rounds) => Array.from({ length: TICKS_PER_ROUND }, () => rounds.next());
const visited = (ticks) => ticks.flatMap(({ due, halfway }) => [...due, ...halfway]).sort();

describe('rounds', () => {
  it.each([0, 1, 3, 100])(
    'visit each of %d beds once a round, and make it due every other round',
    (count) => {
      const beds = bedsNamed(count);
      const rounds = new Rounds(beds);
      const [first, second] = [round(rounds), round(rounds)];
      const sorted = [...beds.keys()].sort();
      expect([visited(first), visited(second)]).toEqual([sorted, sorted]);
      expect([...first, ...second].flatMap(({ due }) => due)).toEqual(sorted);
      expect(Math.max(...first.map(({ due }) => due.length))).toBe(Math.ceil(count / (2 * TICKS_PER_ROUND)));
    },
  );

  it('pass over no bed when others come in the middle of a round', () => {
    const beds = bedsNamed(20);
    const rounds = new Rounds(beds);
    const before = [...beds.keys()].sort();
    const ticks = Array.from({ length: TICKS_PER_ROUND }, (_, tick) => {
      const visits = rounds.next();
      for (const key of [`-${tick}`, `--${tick}`]) beds.set(key, key);
      rounds.noteChange();
      return visits;
    });
    expect(visited(ticks)).toEqual(before);
    expect(visited(round(rounds))).toEqual([...beds.keys()].sort());
  });
});
