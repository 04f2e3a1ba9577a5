import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { kernelMemoryBytes } from '@wardbeat/ecg';
import { analyzeEcg } from '@wardbeat/pipeline';
import { blockEndS, InputError, type SampleBlock } from '@wardbeat/protocol';
import { from } from 'rxjs';
import { profileStages } from './stage-profile';

/** Gives a recording's blocks from the start, each time it is called. */
export type Source = () => Iterable<SampleBlock>;

export interface Timing {
  signalS: number;
  cpuS: number;
}

export interface AnalysisBench {
  /** The first pass includes compiling; the second is what a running monitor pays. */
  cold: Timing;
  warm: Timing;
  stageShares: Record<string, number>;
  /** One unbroken stream at two lengths, with the memory in use just before its end. */
  scaling: (Timing & { memoryBytes: number })[];
}

const STREAM_LENGTHS_S = [3600, 36_000];

export async function benchAnalysis(sources: readonly Source[]): Promise<AnalysisBench> {
  const analyzeAll = (): Timing => timed(sources.map((source) => source()));
  const cold = analyzeAll();
  if (cold.signalS === 0) throw new InputError('the records hold no samples');
  const warm = analyzeAll();
  const stageShares = await profileStages(analyzeAll);
  return {
    cold,
    warm,
    stageShares,
    scaling: STREAM_LENGTHS_S.map((lengthS) => longStream(sources, lengthS)),
  };
}

function timed(streams: Iterable<SampleBlock>[]): Timing {
  let signalS = 0;
  function* counted(blocks: Iterable<SampleBlock>): Generator<SampleBlock> {
    for (const block of blocks) {
      signalS += blockEndS(block) - block.startS;
      yield block;
    }
  }
  const before = process.cpuUsage();
  for (const blocks of streams) {
    let failure: unknown;
    from(counted(blocks))
      .pipe(analyzeEcg())
      .subscribe({ error: (error) => (failure = error) });
    if (failure) throw failure;
  }
  const { user, system } = process.cpuUsage(before);
  return { signalS, cpuS: (user + system) / 1e6 };
}

function longStream(sources: readonly Source[], lengthS: number): Timing & { memoryBytes: number } {
  let memoryBytes = 0;
  let weighingS = 0;
  function* looped(): Generator<SampleBlock> {
    for (let startS = 0; startS < lengthS;) {
      for (const block of sources[0]()) {
        if (startS >= lengthS) break;
        const moved = { ...block, startS };
        startS = blockEndS(moved);
        yield moved;
      }
      if (startS === 0) throw new InputError('the first record holds no samples');
    }
    const before = process.cpuUsage();
    memoryBytes = liveMemoryBytes();
    const { user, system } = process.cpuUsage(before);
    weighingS = (user + system) / 1e6;
  }
  const { signalS, cpuS } = timed([looped()]);
  return { signalS, cpuS: cpuS - weighingS, memoryBytes };
}

function liveMemoryBytes(): number {
  setFlagsFromString('--expose-gc');
  const collectGarbage = runInNewContext('gc') as () => void;
  // The second collection frees the buffers that the first one found dead.
  collectGarbage();
  collectGarbage();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers + kernelMemoryBytes();
}
