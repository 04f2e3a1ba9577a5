import { expect, it } from 'vitest';
import { Turns } from './turns';

it('lets timers run while several exports never wait for anything else', async () => {
  const turns = new Turns();
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  function* untilTenTicks() {
    for (let item = 0; ticks < 10 && item < 1e7; item++) yield item;
  }
  const countOf = async (items) => {
    let count = 0;
    for await (const item of items) count = item + 1;
    return count;
  };
  const counts = await Promise.all([1, 2, 3].map(() => countOf(turns.pace(untilTenTicks()))));
  clearInterval(timer);
  expect(ticks).toBeGreaterThanOrEqual(10);
  expect(Math.min(...counts)).toBeGreaterThan(1);
});
