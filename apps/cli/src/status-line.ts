const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 30;

/** Rewrites the last line of a terminal. False when stderr is a log, which cannot be redrawn. */
export function showStatus(text: string): boolean {
  if (!process.stderr.isTTY) return false;
  process.stderr.write(`${CLEAR_LINE}${text}`);
  return true;
}

export function clearStatus(): void {
  showStatus('');
}

/** `done` goes from 0 to 1. */
export function progressBar(done: number): string {
  const bar = '#'.repeat(Math.floor(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
  return `[${bar}] ${String(Math.floor(done * 100)).padStart(3)}%`;
}
