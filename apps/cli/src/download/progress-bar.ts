import { progressBar, showStatus } from '../status-line';

const REDRAW_MS = 100;
/** A log gets a line for each tenth, as it cannot be redrawn. */
const LOG_STEPS = 10;

/** Goes by files, as the list of checksums gives no sizes. */
export class ProgressBar {
  private readonly shares: number[];
  private bytes = 0;
  private drawnAtMs = 0;
  private loggedSteps = 0;

  constructor(
    private readonly title: string,
    fileCount: number,
  ) {
    this.shares = Array<number>(fileCount).fill(0);
  }

  update(file: number, newBytes: number, share: number): void {
    this.shares[file] = share;
    this.bytes += newBytes;
    const done = this.shares.reduce((sum, each) => sum + each) / this.shares.length;
    if (process.stderr.isTTY) {
      if (done < 1 && Date.now() - this.drawnAtMs < REDRAW_MS) return;
      this.drawnAtMs = Date.now();
      showStatus(this.line(done));
    } else if (Math.floor(done * LOG_STEPS) > this.loggedSteps) {
      this.loggedSteps = Math.floor(done * LOG_STEPS);
      process.stderr.write(`${this.line(done)}\n`);
    }
  }

  close(): void {
    if (process.stderr.isTTY) process.stderr.write('\n');
  }

  private line(done: number): string {
    const files = `${this.shares.filter((share) => share === 1).length}/${this.shares.length} files`;
    return `${this.title} ${progressBar(done)}  ${files}  ${(this.bytes / 1e6).toFixed(1)} MB`;
  }
}
