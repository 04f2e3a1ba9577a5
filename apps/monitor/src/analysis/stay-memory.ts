import { Injectable, Logger } from '@nestjs/common';
import { bedKey } from '@wardbeat/protocol';
import { SignalHistory } from '../signal/signal-history';
import { RemarkStore, type StoredRemark, timesIn } from '../store/remark-store';
import type { LiveSnapshot, Stay } from '../store/segments/segment';
import type { WaveformRun } from '../store/segments/waveform-codec';
import type { LiveLesson, SignalQuestion } from './messages';

/** Bounds the work for a bed whose signal came much faster than real time. */
const MAX_EXCERPT_MS = 600_000;
/** More than the analysis remembers of all its shapes. */
const MAX_LESSON_BEATS = 2000;

/** What the analysis asks of the history. One that fails gives nothing, and so never stops a bed. */
@Injectable()
export class StayMemory {
  private readonly logger = new Logger('analysis');

  constructor(
    private readonly history: SignalHistory,
    private readonly remarks: RemarkStore,
  ) {}

  /** `latest` is a remark that was just made. */
  lessons(stay: Stay, latest?: StoredRemark): LiveLesson[] {
    try {
      const timesOf = (id: string): number[] | undefined =>
        latest?.kind === 'correction' && latest.record.id === id
          ? timesIn(latest).slice(-MAX_LESSON_BEATS)
          : undefined;
      return this.remarks
        .list(stay, 'correction')
        .flatMap(({ id, label, family }) => (family ? { id, label, timesMs: timesOf(id) } : []));
    } catch (error) {
      this.logger.warn(`The corrections of ${bedKey(stay)} cannot be read: ${(error as Error).message}`);
      return [];
    }
  }

  async snapshot(stay: Stay): Promise<LiveSnapshot | undefined> {
    try {
      return (await this.history.memory(stay))?.snapshot;
    } catch (error) {
      this.logger.warn(`The snapshot of ${bedKey(stay)} cannot be read: ${(error as Error).message}`);
      return undefined;
    }
  }

  lastSampleAt(stay: Stay): Promise<number | null> {
    return this.history.lastSampleAt(stay).catch(() => null);
  }

  async waveform(question: SignalQuestion): Promise<WaveformRun[]> {
    try {
      return await this.readWaveform(question);
    } catch (error) {
      this.logger.warn(`The waveform of ${bedKey(question)} cannot be read: ${(error as Error).message}`);
      return [];
    }
  }

  private async readWaveform({ query, ...stay }: SignalQuestion): Promise<WaveformRun[]> {
    const from =
      'fromMs' in query ? query.fromMs : await this.history.firstEndStoredSince(stay, query.storedSinceMs);
    if (from === null) return [];
    const to = 'toMs' in query ? query.toMs : from + MAX_EXCERPT_MS;
    const runs: WaveformRun[] = [];
    for await (const run of this.history.wholeRuns(stay, { from, to })) {
      if (run.t >= to) break;
      runs.push(run);
    }
    return runs;
  }
}
