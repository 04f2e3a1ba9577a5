import { DeviceStream } from '@wardbeat/devices';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { ofType, played, stretch } from '../../../../test/support/analysis';
import { runningBed, START_MS } from '../../../../test/support/running-bed';

/** PVCs, which leave a burden, and then none: only a patient who is remembered still has it. */
const story = played({ seed: 2 }, ['bigeminy', 80], ['sinus', 80]);
const later = (fromS, toS, gapS = 0) => ({ ...stretch(story, fromS, toS), startS: fromS + gapS });
const burdenOf = (bed) => ofType(bed.events(), 'vitals').at(-1).pvcBurden ?? 0;

function bedWithBurden() {
  const bed = runningBed();
  bed.play([later(0, 90)]);
  return bed;
}

/** The analysis throws at the first frame from this second on. */
function failAt(bed, fromS) {
  const impossibleBlock = { startS: 0, rateHz: 5, leads: ['II'], samplesMv: [new Float32Array(1)] };
  vi.spyOn(DeviceStream.prototype, 'push').mockReturnValueOnce([impossibleBlock]);
  bed.play([later(fromS, fromS + 10)]);
}

afterEach(() => vi.restoreAllMocks());

describe('a bed remembers its patient', () => {
  it('after a silence so long that its stream was ended', () => {
    const bed = bedWithBurden();
    bed.play([later(90, 120, 900)]);
    expect(burdenOf(bed)).toBeGreaterThan(20);
  });

  it('after its analysis failed', () => {
    const bed = bedWithBurden();
    for (const fromS of [90, 100]) failAt(bed, fromS);
    bed.play([later(110, 140)]);
    expect(bed.all('failures')).not.toEqual([]);
    expect(burdenOf(bed)).toBeGreaterThan(20);
  });
});

describe('a bed forgets its patient', () => {
  it('when the analysis fails again and again', () => {
    const bed = bedWithBurden();
    for (const fromS of [90, 100, 110]) failAt(bed, fromS);
    bed.play([later(120, 160)]);
    expect(bed.all('warnings')).toEqual([
      'icu/1 starts without its snapshot. The analysis keeps failing with it',
    ]);
    expect(burdenOf(bed)).toBe(0);
  });

  it('when the recording has ended', () => {
    const bed = bedWithBurden();
    bed.runner.endRecording(START_MS + 90_000);
    expect(bed.all('learned').at(-1).snapshot).toBeNull();
    bed.play([later(90, 130)]);
    expect(burdenOf(bed)).toBe(0);
  });

  it.each([10, 900])('when it relearns %d s into a silence', (afterS) => {
    const bed = bedWithBurden();
    bed.passUntil(START_MS + (90 + afterS) * 1000);
    bed.runner.relearn();
    expect(bed.all('learned').at(-1).snapshot).toBeNull();
    bed.play([later(90, 130, 1000)]);
    const { shapes } = bed.all('segments').findLast(({ shapes }) => shapes);
    expect(shapes.map(({ label }) => label)).toEqual(['normal']);
  });

  it.each([
    ['is damaged', 20],
    ['has version', 4],
  ])('and says so, when its snapshot %s', (cause, byte) => {
    const { snapshot } = bedWithBurden().all('learned').at(-1);
    snapshot.bytes[byte] ^= 0x80;
    const bed = runningBed({ snapshot });
    bed.play([later(0, 10)]);
    expect(bed.all('warnings')).toEqual([
      expect.stringMatching(`^icu/1 starts without its snapshot.*${cause}`),
    ]);
    expect(bed.alarms().map(({ kind }) => kind)).not.toContain('analysis-error');
    expect(ofType(bed.events(), 'beat').length).toBeGreaterThan(5);
  });
});
