import { existsSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import type { BeatModel } from '@wardbeat/ecg';
import { type BeatEvent, blockEndS, type SampleBlock } from '@wardbeat/protocol';
import { filter, from, lastValueFrom, toArray } from 'rxjs';
import { analyzeFrom } from '../analysis/analyze-from';
import { beatModelAt } from '../analysis/beat-model';
import { StayMemory } from '../analysis/stay-memory';
import { PeriodicTask } from '../common/periodic-task';
import { SETTINGS, type Settings } from '../settings/schema';
import { firstOf } from '../signal/merge-rows';
import { SignalHistory } from '../signal/signal-history';
import { packEvents } from '../store/segments/event-codec';
import { type LiveSnapshot, type Stay, stayOf } from '../store/segments/segment';
import type { WaveformRun } from '../store/segments/waveform-codec';
import { BedRegistry } from '../ward/beds/bed-registry';
import { Keepers } from './keeper/keepers';

/** Enough signal to learn the usual beat of a patient who has no snapshot. */
const LEARNING_MS = 20_000;
/** A beat is final within 2.5 s, and stored within a second more. Any before that was judged already. */
const UNDECIDED_MS = 4000;
/** Closer than this to a stored beat, it is the same beat. */
const SAME_BEAT_MS = 200;
const BEDS_PER_RUN = 5;

interface CutOffStay extends Stay {
  lastSampleAt: number;
}

/**
 * A beat is final some time after its samples are stored, so a killed monitor leaves waveform without beats.
 * The next start finds those beats in the stored waveform, a few beds at a time.
 */
@Injectable()
export class BeatRecovery extends PeriodicTask {
  protected override readonly intervalMs = 100;
  /** Exists from a start until an orderly stop. */
  private readonly markerPath: string;
  private readonly model?: BeatModel;
  private waiting: CutOffStay[] = [];

  constructor(
    @Inject(SETTINGS) { dataDir, beatModel }: Settings,
    private readonly beds: BedRegistry,
    private readonly signals: SignalHistory,
    private readonly memory: StayMemory,
    private readonly keepers: Keepers,
  ) {
    super();
    this.model = beatModelAt(beatModel);
    this.markerPath = join(dataDir, 'running');
  }

  async onModuleInit(): Promise<void> {
    this.waiting = (existsSync(this.markerPath) ? this.beds.all() : []).flatMap((record) => {
      const lastSampleAt = this.beds.find(record)?.lastSampleAt;
      return lastSampleAt ? { ...stayOf(record), lastSampleAt } : [];
    });
    // A full disk must not stop the start.
    await writeFile(this.markerPath, '').catch(() => {});
  }

  override async onModuleDestroy(): Promise<void> {
    await super.onModuleDestroy();
    if (this.waiting.length === 0) await rm(this.markerPath, { force: true });
  }

  protected async run(): Promise<void> {
    if (!this.keepers.areRunning) return;
    for (const stay of this.waiting.splice(0, BEDS_PER_RUN)) await this.recover(stay);
  }

  private async recover({ lastSampleAt, ...stay }: CutOffStay): Promise<void> {
    const range = { from: lastSampleAt - LEARNING_MS, to: lastSampleAt, order: 'desc' } as const;
    const lastStored = await firstOf(this.signals.beats(stay, range));
    const afterMs = Math.max(lastSampleAt - UNDECIDED_MS, (lastStored?.t ?? -Infinity) + SAME_BEAT_MS);
    const runs = await latestUnbroken(this.signals.waveform(stay, range));
    const found = await findBeats(runs, await this.memory.snapshot(stay), this.model);
    const beats = found.filter(({ t }) => t > afterMs);
    if (beats.length === 0) return;
    const segment = {
      ...stay,
      endMs: lastSampleAt + 1,
      waveform: null,
      events: packEvents(beats),
      beatCount: beats.length,
    };
    await this.keepers.write(segment);
  }
}

/** The runs since the last gap, oldest first. */
async function latestUnbroken(newestFirst: AsyncIterable<WaveformRun>): Promise<WaveformRun[]> {
  const runs: WaveformRun[] = [];
  for await (const run of newestFirst) {
    if (runs.length > 0 && run.endMs !== runs[0].t) break;
    runs.unshift(run);
  }
  return runs;
}

/** Times are counted back from the end, where the wanted beats are. */
async function findBeats(
  runs: WaveformRun[],
  snapshot?: LiveSnapshot,
  model?: BeatModel,
): Promise<BeatEvent[]> {
  if (runs.length === 0) return [];
  let endS = 0;
  const blocks = runs.map((run): SampleBlock => {
    const block = { ...run, startS: endS };
    endS = blockEndS(block);
    return block;
  });
  const beats = await lastValueFrom(
    from(blocks).pipe(
      // The bed itself logs a snapshot that is refused.
      analyzeFrom(snapshot, runs[0].t, { model }, () => {}),
      filter((event) => event.type === 'beat'),
      toArray(),
    ),
  );
  return beats.map((beat) => ({
    ...beat,
    t: Math.round(runs[runs.length - 1].endMs - (endS - beat.t) * 1000),
  }));
}
