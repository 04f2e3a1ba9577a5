import type { Profiler } from 'node:inspector';
import { Session } from 'node:inspector/promises';

/** Each stage by its files. Shared code, such as the trees, counts for the stage that called it. */
const STAGES: [name: string, files: RegExp][] = [
  ['read the files', /\/libs\/records\//],
  ['resample', /\/signal\/(ticker|lead-resampler)\./],
  ['filter', /\/signal\/filter\./],
  ['wavelet transform', /\/signal\/decompose\./],
  ['signal quality', /\/ecg\/src\/quality\//],
  ['detect', /\/detection\/qrs-detector\./],
  ['fibrillation and wide rhythms', /\/ecg\/src\/ventricles\//],
  ['classify', /\/ecg\/src\/classification\//],
  ['delineate', /\/delineation\/delineator\./],
  ['P waves and flutter', /\/atria\/atrial-watch\./],
  ['rhythm', /\/ecg\/src\/rhythm\//],
  ['alarms', /\/libs\/alarms\//],
];
const OTHER = 'RxJS, garbage collection, other';

/** A stage passes its step on from inside its own call, so what runs under an operator is not its cost. */
const HAND_OVER = /\/rxjs\//;

const SAMPLING_INTERVAL_US = 250;

/** Runs `work` under V8's sampling profiler, and gives each stage's share of the time. */
export async function profileStages(work: () => void): Promise<Record<string, number>> {
  const session = new Session();
  session.connect();
  try {
    await session.post('Profiler.enable');
    await session.post('Profiler.setSamplingInterval', { interval: SAMPLING_INTERVAL_US });
    await session.post('Profiler.start');
    work();
    return sharesOf((await session.post('Profiler.stop')).profile.nodes);
  } finally {
    session.disconnect();
  }
}

function sharesOf(nodes: readonly Profiler.ProfileNode[]): Record<string, number> {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const totalHits = nodes.reduce((sum, { hitCount = 0 }) => sum + hitCount, 0);
  const shares = Object.fromEntries([...STAGES.map(([name]) => name), OTHER].map((name) => [name, 0]));
  const visit = (node: Profiler.ProfileNode | undefined, callerStage: string): void => {
    if (!node) return;
    const { url } = node.callFrame;
    const stage =
      STAGES.find(([, files]) => files.test(url))?.[0] ?? (HAND_OVER.test(url) ? OTHER : callerStage);
    shares[stage] += (node.hitCount ?? 0) / totalHits;
    for (const child of node.children ?? []) visit(byId.get(child), stage);
  };
  visit(nodes[0], OTHER);
  return shares;
}
