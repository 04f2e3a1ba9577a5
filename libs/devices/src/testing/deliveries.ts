import { blockEndS } from '@wardbeat/protocol';
import { DeviceStream } from '../stream/device-stream';

export const START_MS = Date.UTC(2026, 2, 1);

/**
 * The frames of a sound device, each with its time of arrival. The samples count up from `firstValue`,
 * so the output shows where each of them went.
 */
export function deliveries(options = {}) {
  const { count = 120, size = 90, rateHz = 360, speed = 1, firstValue = 0, startMs = START_MS } = options;
  const { trueRateHz = rateHz, fields = ['seq', 'timeMs'], leads = ['II'], firstSeq = 0, device } = options;
  const frameMs = (1000 * size) / trueRateHz;
  return Array.from({ length: count }, (_, index) => ({
    frame: {
      rateHz,
      leads,
      samplesMv: leads.map(() =>
        Float32Array.from({ length: size }, (_, at) => firstValue + index * size + at),
      ),
      seq: fields.includes('seq') ? firstSeq + index : undefined,
      timeMs: fields.includes('timeMs') ? Math.round(startMs + index * frameMs) : undefined,
      device,
    },
    arrivalMs: startMs + ((index + 1) * frameMs) / speed,
  }));
}

/** Changes fields of each frame. */
export function rewritten(list, change) {
  return list.map(({ frame, arrivalMs }, index) => ({
    frame: { ...frame, ...change(frame, index) },
    arrivalMs,
  }));
}

/** Delays each frame, and sorts them by their new times of arrival. */
export function delayed(list, delayMs) {
  return merged(
    list.map((each, index) => ({ ...each, arrivalMs: each.arrivalMs + delayMs(index, each.arrivalMs) })),
  );
}

export function merged(...lists) {
  return lists.flat().sort((one, other) => one.arrivalMs - other.arrivalMs);
}

/** Runs the deliveries through a stream. `runs` are the unbroken stretches of values, as [first, last]. */
export function receive(list, { flushEveryMs = Infinity, startMs = undefined } = {}) {
  const drops = [];
  const stream = new DeviceStream((cause) => drops.push(cause), startMs);
  const blocks = [];
  const timesMs = [];
  const take = (released) => {
    blocks.push(...released);
    timesMs.push(...released.map((block) => stream.toEpochMs(block.startS)));
  };
  let flushAtMs = list[0].arrivalMs + flushEveryMs;
  for (const { frame, arrivalMs } of list) {
    for (; flushAtMs <= arrivalMs; flushAtMs += flushEveryMs) take(stream.flush(flushAtMs));
    take(stream.push(frame, arrivalMs));
  }
  take(stream.flush(Infinity));

  const runs = [];
  const gapsS = [];
  let splices = 0;
  blocks.forEach((block, index) => {
    const [values] = block.samplesMv;
    const gapS = index === 0 ? 0 : block.startS - blockEndS(blocks[index - 1]);
    const isGap = Math.abs(gapS) > 0.5 / block.rateHz;
    const goesOn = values[0] === runs.at(-1)?.[1] + 1;
    if (isGap) gapsS.push(Number(gapS.toFixed(3)));
    else if (index > 0 && !goesOn) splices++;
    if (goesOn && !isGap) runs.at(-1)[1] = values.at(-1);
    else runs.push([values[0], values.at(-1)]);
  });
  return { stream, blocks, drops, runs, gapsS, splices, timesMs };
}
