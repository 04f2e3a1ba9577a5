import { open } from 'node:fs/promises';

const FLUSH_INTERVAL_MS = 1000;

/**
 * Has the system write a store's log to the disk, on another thread and without SQLite. That bounds what a power
 * cut loses, and leaves a checkpoint less to wait for. SQLite holds no lock on the log, which closing it would undo.
 */
export class LogFlusher {
  private readonly timer: NodeJS.Timeout;
  private flushing: Promise<void> | null = null;

  constructor(private readonly logPath: string) {
    this.timer = setInterval(() => {
      // If the cause of a failure lasts, a write fails too, and raises the storage alarm.
      this.flushing ??= this.flush()
        .catch(() => undefined)
        .finally(() => (this.flushing = null));
    }, FLUSH_INTERVAL_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.flushing;
  }

  private async flush(): Promise<void> {
    const log = await open(this.logPath, 'r+');
    try {
      await log.datasync();
    } finally {
      await log.close();
    }
  }
}
