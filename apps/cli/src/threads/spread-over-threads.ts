import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { WorkerBrief } from './serve-tasks';
import { errorOf, reportsOn, sharedCount, type TaskReport, type Work } from './task-reports';

export interface Threads<Setup> {
  /** The main thread is one of them. */
  count: number;
  /** A module that calls `serveTasksInWorker`, and what that needs to make the same `Work`. */
  workerFile: string;
  setup: Setup;
  /** Bounds the memory: a thread waits when this many of its reports are unread. */
  maxUnread: number;
}

/**
 * Gives each task with its pieces, in the order of the tasks, whichever thread did it. A task's failure is thrown
 * after its last piece. The main thread works too, so a short run does not wait for a worker to start.
 */
export async function* spreadOverThreads<Setup, Task, Piece>(
  tasks: readonly Task[],
  work: Work<Task, Piece>,
  threads: Threads<Setup>,
): AsyncGenerator<[Task, AsyncIterable<Piece>]> {
  const team = new Team(tasks, work, threads);
  try {
    for (const [index, task] of tasks.entries()) {
      yield [task, team.piecesOf(index)];
      await team.dropRestOf(index);
    }
  } finally {
    await team.stop();
  }
}

class Team<Setup, Task, Piece> {
  private readonly workers: Worker[];
  private readonly ownReports: Iterator<TaskReport<Piece>, void>;
  private readonly ownCredit: Int32Array;
  private readonly unread: { report: TaskReport<Piece>; credit: Int32Array }[][];
  private endedCount = 0;
  private crash?: Error;
  private wake?: () => void;

  constructor(tasks: readonly Task[], work: Work<Task, Piece>, threads: Threads<Setup>) {
    const { count, workerFile, setup, maxUnread } = threads;
    const takenCount = sharedCount(0);
    this.unread = tasks.map(() => []);
    this.ownReports = reportsOn(tasks, takenCount, work);
    this.ownCredit = sharedCount(maxUnread);
    this.workers = Array.from({ length: Math.min(count, tasks.length) - 1 }, () =>
      this.startWorker(workerFile, { setup, tasks, takenCount, credit: sharedCount(maxUnread) }),
    );
  }

  async *piecesOf(index: number): AsyncGenerator<Piece> {
    let report: TaskReport<Piece>;
    while ((report = await this.read(index)).type === 'piece') yield report.piece;
    if (report.failure) throw errorOf(report.failure);
  }

  /** After a crash, which its reader was told of, a task has no end to wait for, and this ends the run. */
  async dropRestOf(index: number): Promise<void> {
    while (this.endedCount <= index) await this.read(index);
  }

  async stop(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.terminate()));
  }

  private startWorker(file: string, workerData: WorkerBrief<Setup, Task>): Worker {
    return new Worker(file, { workerData })
      .on('message', (report: TaskReport<Piece>) => {
        this.unread[report.index].push({ report, credit: workerData.credit });
        this.wake?.();
      })
      .on('error', (error) => {
        this.crash = error;
        this.wake?.();
      });
  }

  private async read(index: number): Promise<TaskReport<Piece>> {
    for (;;) {
      const next = this.unread[index].shift();
      if (next) {
        Atomics.add(next.credit, 0, 1);
        Atomics.notify(next.credit, 0);
        if (next.report.type === 'end') this.endedCount++;
        return next.report;
      }
      if (this.crash) throw this.crash;
      // Each step is followed by a turn, in which the workers' reports come in.
      await (this.takeOwnStep() ? nextTurn() : new Promise<void>((resolve) => (this.wake = resolve)));
    }
  }

  private takeOwnStep(): boolean {
    if (this.ownCredit[0] === 0) return false;
    const { done, value: report } = this.ownReports.next();
    if (done) return false;
    this.ownCredit[0]--;
    this.unread[report.index].push({ report, credit: this.ownCredit });
    return true;
  }
}
