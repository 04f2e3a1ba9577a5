import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording, readAnnotations } from '@wardbeat/records';
import { describe, expect, it } from 'vitest';
import { dataPath, missing } from '../../../../test/support/availability';
import { scratchFolder } from '../../../../test/support/processes';
import { RunScorer } from './run-scorer';

const RHYTHMS = { '[': ['(VFL', 'vfib'], '{': ['(AFIB', 'afib'], ']': ['(N', 'sinus'] };

/** One letter a second: a beat's class, `[` or `{` for the onset of VF or AF, `]` for its end, or nothing. */
function runsOf(referenceText, testText, fromS = 0) {
  const marks = (text, ofBeat, ofRhythm) =>
    [...text].flatMap((letter, t) =>
      letter === ' ' ? [] : RHYTHMS[letter] ? ofRhythm(t, RHYTHMS[letter]) : ofBeat(t, letter),
    );
  const reference = marks(
    referenceText,
    (t, symbol) => ({ t, symbol }),
    (t, [aux]) => ({ t, symbol: '+', aux }),
  );
  const events = marks(
    testText,
    (t, letter) => ({ type: 'beat', t: t + 0.1, class: letter, label: 'unknown' }),
    (t, [, rhythm]) => ({ type: 'rhythm', t, rhythm }),
  );
  const scorer = new RunScorer({ fromS });
  scorer.add({
    reference,
    hasSignal: true,
    events: () => events,
    recording: { rateHz: 360, durationS: 99 },
  } as any);
  return scorer.score()!.json.runs as any;
}

/** For couplets, short runs and long runs: found of the reference's, and confirmed of those given. */
const summary = (sizes) =>
  Object.values<any>(sizes)
    .map((each) => `${each.found}/${each.referenceRuns} ${each.confirmed}/${each.testRuns}`)
    .join(', ');

describe('runs', () => {
  it.each([
    ['equal runs', 'NVVNVVVNVVVVVVVN', 'NVVNVVVNVVVVVVVN', '1/1 1/1, 1/1 1/1, 1/1 1/1'],
    ['single beats', 'NVNVN', 'NVNNN', '0/0 0/0, 0/0 0/0, 0/0 0/0'],
    ['a fusion beat in a run', 'NVFVN', 'NVVVN', '0/0 0/0, 1/1 1/1, 0/0 0/0'],
    ['a couplet given as a short run', 'NVVNN', 'NVVVN', '1/1 0/0, 0/0 0/1, 0/0 0/0'],
    ['a long run cut in two', 'NVVVVVVVN', 'NVVVVQVVN', '0/0 1/1, 0/0 1/1, 0/1 0/0'],
    ['a couplet one beat late', 'NVVNN', 'NNVVN', '0/1 0/1, 0/0 0/0, 0/0 0/0'],
    ['fibrillation as a long run', 'N[      ]N', 'N VVVVVV N', '0/0 0/0, 0/0 0/0, 1/1 1/1'],
    ['a run that the record cuts off', 'NVVNVV', 'NVVNVV', '1/1 1/1, 0/0 0/0, 0/0 0/0'],
    ['other beats within given fibrillation', 'N[      ]N', 'N[VVNVVN]N', '0/0 1/1, 0/0 0/0, 1/1 1/1'],
    ['a couplet during given fibrillation', 'NNVVNN', 'N[  ]N', '1/1 0/0, 0/0 0/0, 0/0 0/1'],
  ])('of V: %s', (_name, reference, test, expected) => {
    expect(summary(runsOf(reference, test).V)).toBe(expected);
  });

  it('of S take atrial fibrillation for a long run', () => {
    expect(summary(runsOf('NSSN{NNNNNN]N', 'NSSN SSSSSS N').S)).toBe('1/1 1/1, 0/0 0/0, 1/1 1/1');
  });

  it('leave out the learning period, but not fibrillation that outlasts it', () => {
    expect(summary(runsOf('NVVN[    ]N', 'NVVN[    ]N', 6).V)).toBe('0/0 0/0, 0/0 0/0, 1/1 1/1');
  });
});

describe.skipIf(missing({ data: ['mitdb', 'peers'] }))("runs in OSEA's annotations", () => {
  it.each([
    ['203', '24/54 28/29, 8/15 8/10, 1/2 1/1', '0/27 0/0, 0/67 0/0, 0/138 0/0'],
    ['207', '0/0 6/6, 0/0 4/4, 1/1 9/9', '0/1 0/0, 0/0 0/0, 0/0 0/0'],
    ['232', '0/0 0/0, 0/0 0/0, 0/0 0/0', '0/50 0/0, 0/57 0/0, 0/93 0/0'],
  ])("are counted as by rxr's comparison on record %s", (name, ofV, ofS) => {
    const path = join(scratchFolder(), name);
    copyFileSync(dataPath('mitdb', `${name}.hea`), `${path}.hea`);
    copyFileSync(dataPath('peers', `${name}.osea`), `${path}.osea`);
    const scorer = new RunScorer({ escapeClass: 'S', testAnnotator: 'osea' });
    const original = dataPath('mitdb', name);
    scorer.add({
      path,
      reference: readAnnotations(original, 'atr'),
      recording: openRecording(original),
    } as any);
    const { V, S } = scorer.score()!.json.runs as any;
    expect([summary(V), summary(S)]).toEqual([ofV, ofS]);
  });
});
