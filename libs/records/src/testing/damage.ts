import { InputError } from '@wardbeat/protocol';
import fc from 'fast-check';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect } from 'vitest';
import { findRecordings } from '../find-recordings';
import { openRecording } from '../recording';

const splinter = fc.oneof(
  fc.constantFrom('0', '-1', '99999999', '1e308', '1e-308', ...'-x/:+",; \n\0~[]<>&!'),
  fc.string({ unit: 'binary', maxLength: 3 }),
);
const edit = fc.record({
  at: fc.oneof(fc.nat(120), fc.nat(800), fc.nat(4000)),
  text: splinter,
  kind: fc.nat(9),
});

function damage(content, edits) {
  return edits.reduce((bytes, { at, text, kind }) => {
    const [start, inserted] = [at % (bytes.length + 1), Buffer.from(text)];
    const resume = kind === 0 ? bytes.length : start + (kind < 4 ? 0 : inserted.length);
    return Buffer.concat([bytes.subarray(0, start), inserted, bytes.subarray(resume)]);
  }, content);
}

/** Reads every recording at `path`, and checks that its blocks are orderly and few. */
export function readChecked(path) {
  for (const found of findRecordings([path])) {
    let [endS, samples] = [0, 0];
    for (const { startS, rateHz, leads, samplesMv } of openRecording(found).blocks()) {
      expect(rateHz > 0 && Number.isFinite(rateHz + startS)).toBe(true);
      expect(startS).toBeGreaterThanOrEqual(endS * (1 - 1e-9));
      expect(samplesMv.map((lead) => lead.length)).toEqual(leads.map(() => samplesMv[0].length));
      expect(samplesMv.some((lead) => lead.includes(Infinity) || lead.includes(-Infinity))).toBe(false);
      endS = startS + samplesMv[0].length / rateHz;
      samples += samplesMv[0].length;
    }
    expect(samples).toBeLessThan(10_000);
  }
}

/** The sound file is read, and each damaged copy is read or refused with an `InputError`. */
export function expectToSurviveDamage(path, read = () => readChecked(path), numRuns = 200) {
  const content = readFileSync(path);
  read();
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      writeFileSync(path, damage(content, edits));
      try {
        read();
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { numRuns },
  );
  writeFileSync(path, content);
}
