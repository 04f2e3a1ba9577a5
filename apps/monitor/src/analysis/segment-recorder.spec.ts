import { expect, test } from 'vitest';
import { played } from '../../../../test/support/analysis';
import { runningBed } from '../../../../test/support/running-bed';
import { unpackWaveform } from '../store/segments/waveform-codec';

test('the segments of a burst end where their waveform does, which a restart takes for the end of the history', () => {
  const bed = runningBed();
  bed.runner.visit = () => {};
  bed.play([played({ seed: 1 }, ['sinus', 60])], { frameS: 2 });
  const segments = bed.all('segments').filter(({ waveform }) => waveform);
  expect(segments.length).toBeGreaterThan(3);
  expect(segments.map(({ endMs }) => endMs)).toEqual(
    segments.map(({ waveform }) => unpackWaveform(waveform).at(-1).endMs),
  );
});
