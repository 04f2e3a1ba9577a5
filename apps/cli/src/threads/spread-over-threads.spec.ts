import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@wardbeat/protocol';
import { describe, expect, it } from 'vitest';
import { root } from '../../../../test/support/availability';
import { scratchFolder } from '../../../../test/support/processes';
import { spreadOverThreads } from './spread-over-threads';
import { sharedCount } from './task-reports';

/** The first task is the main thread's, which holds it until a worker has begun the second. */
async function* withWorker(workerBody, tasks, produced = sharedCount(0)) {
  const workerFile = join(scratchFolder(), 'worker.js');
  const built = (path) => `require(${JSON.stringify(join(root, 'dist', path))})`;
  writeFileSync(
    workerFile,
    `const { InputError } = ${built('libs/protocol/src/input-error.js')};
     ${built('apps/cli/src/threads/serve-tasks.js')}.serveTasksInWorker((produced) => function* (task) {
       const note = () => (Atomics.add(produced, 0, 1), Atomics.notify(produced, 0));
       note();
       ${workerBody}
     });`,
  );
  function* work(task) {
    Atomics.wait(produced, 0, 0);
    yield task;
  }
  yield* spreadOverThreads(tasks, work, { count: 2, workerFile, setup: produced, maxUnread: 4 });
}

async function readAll(outputs) {
  const seen = [];
  for await (const [, pieces] of outputs) {
    try {
      for await (const piece of pieces) seen.push(piece);
    } catch (error) {
      seen.push(error);
    }
  }
  return seen;
}

describe('spreadOverThreads', () => {
  it('gives the pieces in the order of the tasks', async () => {
    const tasks = Array.from({ length: 50 }, (_, index) => index);
    expect(await readAll(withWorker('yield task', tasks))).toEqual(tasks);
  });

  it("throws a worker's failure after its pieces, as the kind of error that it was", async () => {
    const [, piece, inputError] = await readAll(withWorker("yield 'a'; throw new InputError('bad')", [0, 1]));
    expect([piece, inputError]).toEqual(['a', expect.any(InputError)]);
    const [, systemError] = await readAll(withWorker("require('node:fs').readFileSync('')", [0, 1]));
    expect(systemError).toMatchObject({ code: 'ENOENT', syscall: 'open' });
  });

  it('lets a thread run only so far ahead of the reader, and goes on past pieces that are left', async () => {
    const produced = sharedCount(0);
    const leads = [];
    const outputs = withWorker('for (let n = 0; n < 200; n++) { yield n; note(); }', [0, 1, 2], produced);
    for await (const [task, pieces] of outputs) {
      for await (const piece of pieces) {
        if (task === 1) leads.push(Atomics.load(produced, 0) - piece);
        if (piece === 99) break;
      }
    }
    expect(leads).toHaveLength(100);
    expect(Math.max(...leads)).toBeLessThanOrEqual(5);
  });

  it('fails, and does not hang, when a worker dies', async () => {
    await expect(readAll(withWorker('yield () => {}', [0, 1]))).rejects.toThrow();
  });
});
