import { setFlagsFromString } from 'node:v8';

/** The V8 of Node 20, on which the flags were measured. Others compile differently, and may not know them. */
const TUNED_V8 = /^11\./;

const FLAGS = [
  // Types are noted from a function's first call, so that the pipeline's rehearsal counts in full.
  '--no-lazy-feedback-allocation',
  // Until a function is optimised it runs as simple machine code, not in the interpreter.
  '--always-sparkplug',
  // Unoptimised, the analysis is so much slower that waiting for more evidence of heat does not pay.
  '--ticks-before-optimization=1',
  // Smaller units compile sooner, and cost less to compile again when a rare rhythm turns up.
  '--no-turbo-loop-peeling',
  '--max-inlined-bytecode-size-cumulative=100',
  // These passes cost more time than their code saves.
  '--no-turbo-splitting',
  '--no-turbo-store-elimination',
  '--no-turbo-move-optimization',
  '--no-wasm-loop-unrolling',
  '--no-wasm-loop-peeling',
  // Small helpers are still inlined everywhere, or the numbers passed to them would be boxed.
  '--max-inlined-bytecode-size-small=70',
  // So little survives a collection that waking other threads costs more than they save.
  '--no-parallel-scavenge',
];

/** Sets V8 up for a run of seconds, in which its compiler would otherwise take a quarter of the CPU time. */
export function tuneV8ForShortRun(): void {
  if (!TUNED_V8.test(process.versions.v8)) return;
  for (const flag of FLAGS) setFlagsFromString(flag);
}
