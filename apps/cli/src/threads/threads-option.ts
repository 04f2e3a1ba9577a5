import { statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Option } from 'commander';
import { integerBetween } from '../option-parsers';

/** Each thread compiles the analysis anew and has a heap of its own, so more would seldom pay. */
const MAX_DEFAULT_THREADS = 8;
const MAX_THREADS = 256;

export interface ThreadsFlags {
  threads: number;
}

export function threadsOption(): Option {
  return new Option('--threads <n>', 'how many records are analysed at a time')
    .argParser(integerBetween(1, MAX_THREADS))
    .default(
      Math.min(MAX_DEFAULT_THREADS, availableParallelism()),
      `one for each core, at most ${MAX_DEFAULT_THREADS}`,
    );
}

/** Each thread reads the model for itself, and a pipe can be read only once. */
export function threadCount({ threads, model }: ThreadsFlags & { model?: string }): number {
  return model && !statSync(model).isFile() ? 1 : threads;
}
