import { parentPort, workerData } from 'node:worker_threads';
import { reportsOn, type Work } from './task-reports';

export interface WorkerBrief<Setup, Task> {
  setup: Setup;
  tasks: readonly Task[];
  takenCount: Int32Array;
  /** How many more reports this thread may send before some are read. */
  credit: Int32Array;
}

/** The other end of `spreadOverThreads`. In the main thread it does nothing. */
export function serveTasksInWorker<Setup, Task, Piece>(
  createWork: (setup: Setup) => Work<Task, Piece>,
): void {
  if (!parentPort) return;
  const { setup, tasks, takenCount, credit } = workerData as WorkerBrief<Setup, Task>;
  for (const report of reportsOn(tasks, takenCount, createWork(setup))) {
    Atomics.sub(credit, 0, 1);
    parentPort.postMessage(report);
    while (Atomics.load(credit, 0) === 0) Atomics.wait(credit, 0, 0);
  }
}
