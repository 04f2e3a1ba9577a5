import { accessSync, constants, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Logger } from '@nestjs/common';
import type { StayAddress } from '@wardbeat/protocol';
import { KeptRemarks } from './api/recordings/kept-remarks';
import { Recordings, type RecordingToReview } from './api/recordings/recordings';
import { loadSettings } from './settings/load-settings';
import { startMonitor } from './start-monitor';
import { stayKey } from './store/segments/segment';
import { EventBus } from './ward/journal/event-bus';
import { Journal } from './ward/journal/journal';

/** Longer and larger than any review. */
const KEEP_EVERYTHING = { waveformHours: 24 * 365, eventDays: 365, alarmDays: 36_500, maxMegabytes: 1e6 };
const FINGERPRINT_LENGTH = 16;

export interface Review {
  readonly httpUrl: string;
  /** Analyses a recording, and gives the stay that it is and the number of corrections and strips that were kept of it. */
  add(source: RecordingToReview): Promise<{ stay: StayAddress; kept: number }>;
  close(): Promise<void>;
}

/**
 * The station for recordings: a monitor on loopback with no devices, no outputs and a store that goes with it.
 * Only what the reviewer adds is kept, under `keptFolder`.
 */
export async function startReview(httpPort: number, keptFolder: string): Promise<Review> {
  mkdirSync(keptFolder, { recursive: true });
  accessSync(keptFolder, constants.W_OK);
  const dataDir = mkdtempSync(join(tmpdir(), 'wardbeat-review-'));
  const discardStore = (): void => rmSync(dataDir, { recursive: true, force: true });
  const flags = {
    dataDir,
    http: { port: httpPort },
    workers: 0,
    logLevel: 'error',
    retention: KEEP_EVERYTHING,
  } as const;
  const { app, httpUrl, close } = await startMonitor(loadSettings({ flags }), [], {
    takesFrames: false,
  }).catch((error: unknown) => {
    discardStore();
    throw error;
  });
  const recordings = app.get(Recordings);
  recordings.isReviewOnly = true;

  const keepers = new Map<string, KeptRemarks>();
  app.get(EventBus).remarks$.subscribe((entry) => {
    try {
      keepers.get(stayKey(entry.stay))?.apply(entry);
    } catch (error) {
      Logger.error(
        `A ${entry.remark.kind} will be lost when this command ends: ${(error as Error).message}`,
        'review',
      );
    }
  });

  return {
    httpUrl,
    async add(source) {
      const { stay, fingerprint } = await recordings.add(source);
      const keeper = new KeptRemarks(join(keptFolder, fingerprint.slice(0, FINGERPRINT_LENGTH)));
      const kept = keeper.read();
      await app
        .get(Journal)
        .append(
          ...kept.map((remark) => ({ type: 'remark', action: 'add', stay, remark, at: Date.now() }) as const),
        );
      keepers.set(stayKey(stay), keeper);
      return { stay, kept: kept.length };
    },
    close: () => close().finally(discardStore),
  };
}
