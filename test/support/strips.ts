import { expect } from 'vitest';

/** More than it takes to raise an alarm. */
const MIN_SHOWN_S = 8;

export const samplesOf = (pieces, lead = 'II') =>
  Float32Array.from(pieces.flatMap(({ leads }) => leads[lead]));

/** Waits until the bed's history is these blocks, each sample once and in this order. */
export async function expectHistory(monitor, bed, blocks) {
  const sent = Float32Array.from(blocks.flatMap(({ samplesMv }) => [...samplesMv[0]]));
  const stored = async () => samplesOf(await monitor.list(`/beds/icu/${bed}/waveform?from=0`));
  await expect.poll(async () => (await stored()).length).toBe(sent.length);
  expect((await stored()).findIndex((sampleMv, index) => sampleMv !== sent[index])).toBe(-1);
}

/** Waits for the bed's alarm of this kind. From its onset on, its strip must be one stretch of the block. */
export async function expectStripFrom(monitor, bed, kind, block) {
  const alarms = () => monitor.list(`/alarms?ward=icu&bed=${bed}&kind=${kind}`);
  await expect.poll(alarms).toHaveLength(1);
  const [{ id, onset }] = await alarms();
  const { waveform } = await monitor.get(`/alarms/${id}/strip`);
  const shown = samplesOf(waveform.filter(({ end }) => end > onset + 1000));
  expect(shown.length / block.rateHz).toBeGreaterThan(MIN_SHOWN_S);
  expect(`,${block.samplesMv[0].join()},`.includes(`,${shown.join()},`)).toBe(true);
}
