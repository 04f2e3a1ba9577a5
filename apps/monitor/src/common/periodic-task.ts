import { Logger, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';

/** A provider that runs at an interval while the monitor is up. Runs never overlap, and a failure is logged. */
export abstract class PeriodicTask implements OnApplicationBootstrap, OnModuleDestroy {
  protected readonly intervalMs: number = 1000;
  private timer?: NodeJS.Timeout;
  private running: Promise<void> | null = null;

  protected abstract run(nowMs: number): void | Promise<void>;

  onApplicationBootstrap(): void {
    this.timer = setInterval(() => {
      this.running ??= this.runLogged().then(() => {
        this.running = null;
      });
    }, this.intervalMs);
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    await this.running;
  }

  private async runLogged(): Promise<void> {
    try {
      await this.run(Date.now());
    } catch (error) {
      Logger.error((error as Error).stack, this.constructor.name);
    }
  }
}
