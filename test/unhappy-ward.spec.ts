import { openAlarmSpans, referenceEpisodes } from '@wardbeat/evaluation';
import { readAnnotations } from '@wardbeat/records';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { played, raised, recorded, stretch } from './support/analysis';
import { dataPath, missing } from './support/availability';
import { mishaps, throughMishaps } from './support/mishaps';

const LETHAL = ['vtach', 'vfib', 'asystole'];
const DEADLINE_S = 15;
const RUNS = Number(process.env.WARDBEAT_PROPERTY_RUNS ?? 25);

/** No standstill that the unbroken signal lacks, and an alarm in each 15 s that are left of a lethal episode. */
function expectToWeather(block, episodes, happenings, calm = throughMishaps(block, []).alarms) {
  const { alarms, unbroken } = throughMishaps(block, happenings);
  const invented = raised(alarms).filter(
    ({ kind, t }) =>
      (kind === 'asystole' || kind === 'pause') &&
      !openAlarmSpans(calm, kind).some(({ fromS, toS }) => t > fromS - DEADLINE_S && t < toS),
  );
  expect(invented).toEqual([]);

  const open = LETHAL.flatMap((kind) => openAlarmSpans(alarms, kind));
  const dueAtS = episodes.flatMap((episode) =>
    unbroken.flatMap(({ fromS, toS }) => {
      const dueS = Math.max(fromS, episode.fromS) + DEADLINE_S;
      return dueS <= Math.min(toS - 0.5, episode.toS) ? [dueS] : [];
    }),
  );
  expect(dueAtS.filter((t) => !open.some(({ fromS, toS }) => fromS <= t && t < toS))).toEqual([]);
}

describe('through gaps, changes of lead and rate, and restarts', () => {
  it('synthetic patients keep their lethal alarms, and get no false standstill', () => {
    const patients = fc.record({
      seed: fc.nat(1000),
      usual: fc.constantFrom('sinus', 'pvcs', 'bigeminy', 'afib', 'bradycardia', 'paced'),
      episode: fc.constantFrom(...LETHAL, 'sinus', 'svt'),
      onsetS: fc.integer({ min: 1, max: 40 }),
    });
    const property = fc.property(patients, mishaps, ({ seed, usual, episode, onsetS }, happenings) => {
      const block = played({ seed, leads: ['II', 'V1'] }, [usual, onsetS], [episode, 50], [usual, 15]);
      const episodes = LETHAL.includes(episode) ? [{ fromS: onsetS, toS: onsetS + 50 }] : [];
      expectToWeather(block, episodes, happenings);
    });
    fc.assert(property, { numRuns: 4 * RUNS });
  });

  describe.skipIf(missing({ data: ['mitdb', 'vfdb', 'cudb'] }))('so do real ones', () => {
    it.each([
      ['mitdb', '106', 100],
      ['mitdb', '109', 100],
      ['mitdb', '203', 250],
      ['mitdb', '207', 1500],
      ['vfdb', '422', 1300],
      ['vfdb', '426', 610],
      ['vfdb', '611', 1160],
      ['vfdb', '614', 1390],
      ['cudb', 'cu07', 140],
      ['cudb', 'cu15', 370],
      ['cudb', 'cu19', 370],
    ])('%s %s from %s s', (database, name, fromS) => {
      const block = { ...stretch(recorded(database, name), fromS, fromS + 120), startS: 0 };
      const reference = readAnnotations(dataPath(database, name), 'atr');
      const episodes = LETHAL.flatMap((rhythm) => referenceEpisodes(reference, rhythm)).map((span) => ({
        fromS: span.fromS - fromS,
        toS: span.toS - fromS,
      }));
      const calm = throughMishaps(block, []).alarms;
      const property = fc.property(mishaps, (happenings) =>
        expectToWeather(block, episodes, happenings, calm),
      );
      fc.assert(property, { numRuns: RUNS });
    });
  });
});
