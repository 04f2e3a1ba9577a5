import { Injectable, Logger } from '@nestjs/common';
import { bedKey } from '@wardbeat/protocol';
import type { LiveSnapshot, Stay } from '../store/segments/segment';
import type { WaveformRun } from '../store/segments/waveform-codec';
import { SignalStore } from '../store/signal-store';
import { SnapshotStore } from '../store/snapshot-store';
import { BedRegistry } from '../ward/beds/bed-registry';
import { Journal } from '../ward/journal/journal';
import type { SignalQuestion } from './messages';

/** Bounds the work for a bed whose signal came much faster than real time. */
const MAX_EXCERPT_MS = 600_000;

/** What the analysis asks of the store. A store that fails gives nothing, and so never stops a bed. */
@Injectable()
export class StayMemory {
  private readonly logger = new Logger('analysis');

  constructor(
    private readonly beds: BedRegistry,
    private readonly signals: SignalStore,
    private readonly snapshots: SnapshotStore,
    private readonly journal: Journal,
  ) {}

  snapshot(stay: Stay): LiveSnapshot | undefined {
    try {
      return this.snapshots.find(stay);
    } catch (error) {
      this.logger.warn(`The snapshot of ${bedKey(stay)} cannot be read: ${(error as Error).message}`);
      return undefined;
    }
  }

  async waveform(question: SignalQuestion): Promise<WaveformRun[]> {
    try {
      // In a cluster, the bed's last segments may still be on their way. An empty entry comes back after them.
      if ((this.beds.find(question)?.lastSampleAt ?? -Infinity) < question.historyEndMs)
        await this.journal.append({ type: 'signal', segments: [], at: Date.now() });
      return this.readWaveform(question);
    } catch (error) {
      this.logger.warn(`The waveform of ${bedKey(question)} cannot be read: ${(error as Error).message}`);
      return [];
    }
  }

  private readWaveform({ query, ...stay }: SignalQuestion): WaveformRun[] {
    const from =
      'fromMs' in query ? query.fromMs : this.signals.firstEndStoredSince(stay, query.storedSinceMs);
    if (from === null) return [];
    const to = 'toMs' in query ? query.toMs : from + MAX_EXCERPT_MS;
    const runs: WaveformRun[] = [];
    for (const run of this.signals.wholeRuns(stay, { from, to })) {
      if (run.t >= to) break;
      runs.push(run);
    }
    return runs;
  }
}
