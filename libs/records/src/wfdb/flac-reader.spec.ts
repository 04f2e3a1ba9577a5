import { Random } from '@wardbeat/learn';
import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { missing } from '../../../../test/support/availability';
import { expectToSurviveDamage, readChecked } from '../testing/damage';
import { patientUv, readAll, writeFiles } from '../testing/files';

describe.skipIf(missing({ programs: ['flac'] }))(
  'a WFDB record that the reference FLAC encoder compressed',
  () => {
    const uv = patientUv(50, 360);

    /** Through a pipe, the encoder cannot state the length. */
    function compress(signals, bits, options = []) {
      const input = Buffer.alloc((signals[0].length * signals.length * bits) / 8);
      signals[0]
        .flatMap((_, i) => signals.map((signal) => signal[i]))
        .forEach((count, i) => input.writeIntLE(count, (i * bits) / 8, bits / 8));
      const raw = ['--force-raw-format', '--endian=little', '--sign=signed', '--sample-rate=96000', '--lax'];
      const layout = [`--channels=${signals.length}`, `--bps=${bits}`, '--no-padding', '--totally-silent'];
      return execFileSync('flac', [...raw, ...layout, ...options, '-c', '-'], { input });
    }

    function record(signals, bits, options = [], { layout = '', frames = signals[0].length } = {}) {
      const lines = signals.map(() => `r.dat ${500 + bits}${layout} 1/mV`);
      return writeFiles({
        'r.hea': [`r ${signals.length} 360 ${frames}`, ...lines].join('\n'),
        'r.dat': compress(signals, bits, options),
      });
    }

    const scaled = (factor) => uv.map((lead) => lead.map((value) => Math.round(value * factor) + 0));
    const random = new Random(1);
    const noise = uv[0].map(() => Math.round((random.next() - 0.5) * 2 ** 23) + 0);
    const near = (factor) => uv[0].map((value, i) => Math.round(value * factor) + (i % 3));

    it.each([
      ['8 bits', scaled(0.05), 8, []],
      ['16 bits with fixed predictors', uv, 16, ['-0']],
      ['24 bits with long predictors', scaled(2001), 24, ['-l', '32', '-b', '65535']],
      ['small blocks', uv, 16, ['-b', '17']],
      ['unused low bits, noise and a flat line', [scaled(8)[0], noise, noise.map(() => -7)], 24, []],
      ['two leads that are alike', [near(1), uv[0]], 16, ['-8', '-b', '192']],
      ['two leads that differ in size', [near(1.3), near(0.7)], 16, ['-8', '-b', '576']],
    ])('gives the same counts: %s', (_, signals, bits, options) => {
      const back = readAll(record(signals, bits, options));
      expect([back.signals.join(), back.warnings]).toEqual([signals.join(), []]);
    });

    it('heeds the invalid value, samples per frame, skew and offset, and needs no length', () => {
      const signal = uv[0].with(100, -32768);
      const back = readAll(record([signal], 16, [], { layout: 'x2:3+10', frames: 0 }));
      expect(back.rateHz).toBe(720);
      expect(back.signals[0].join()).toBe([...signal.with(100, NaN).slice(16), ...Array(6).fill(NaN)].join());
    });

    it('gives the whole blocks of a file that is cut short', () => {
      const path = record([uv[0]], 16, ['-b', '1000']);
      truncateSync(path.replace('.hea', '.dat'), 5000);
      const { signals, warnings } = readAll(path);
      expect(warnings).toEqual([expect.stringMatching(/cut short: it holds \d+000 of 18000/)]);
      expect(signals[0]).toEqual(uv[0].slice(0, signals[0].length));
    });

    it('refuses a block that fails its checksum', () => {
      const bytes = compress([noise], 24);
      bytes[9000] ^= 1;
      const path = writeFiles({ 'r.hea': 'r 1 360\nr.dat 524', 'r.dat': bytes });
      expect(() => readAll(path)).toThrow(/r.dat is damaged in the FLAC block at byte \d+/);
    });

    it('survives damage', () => {
      const path = record([uv[0].slice(0, 900), uv[1].slice(0, 900)], 16, ['-b', '256']);
      expectToSurviveDamage(path.replace('.hea', '.dat'), () => readChecked(path));
    });
  },
);
