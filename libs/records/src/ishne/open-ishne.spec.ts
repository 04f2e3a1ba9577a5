import { describe, expect, it } from 'vitest';
import { crc16 } from '../crc16';
import { expectToSurviveDamage } from '../testing/damage';
import { int16, inUv, patientUv, readAll, writeFiles } from '../testing/files';

const leads = patientUv(4, 200).map((lead) => lead.map((uv) => 5 * Math.round(uv / 5) + 0));

/** Field by field, in the order of the specification. */
function ishneFile({
  note = 'A note',
  samples = 800,
  codes = [6, 11, 0],
  nv = [5000, 2500, 1000],
  rateHz = 200,
} = {}) {
  const twelve = (values) => int16([...values, ...Array(12 - values.length).fill(-9)]);
  const header = Buffer.concat([
    Buffer.from(Int32Array.of(note.length, samples, 522, 522 + note.length).buffer),
    int16([1]),
    Buffer.alloc(40 + 40 + 20),
    int16(Array(2 + 4 * 3).fill(1)),
    int16([codes.length]),
    twelve(codes),
    twelve([1, 1, 1]),
    twelve(nv),
    int16([0]),
    Buffer.alloc(40),
    int16([rateHz]),
    Buffer.alloc(80 + 80 + 88),
    Buffer.from(note),
  ]);
  const counts = leads[0].flatMap((_, i) => leads.map((lead, k) => (lead[i] * 1000) / Math.abs(nv[k])));
  return Buffer.concat([
    Buffer.from('ISHNE1.0'),
    int16([crc16(0x1021, 0xffff)(header)]),
    header,
    int16(counts),
  ]);
}

const read = (content, options?) => readAll(writeFiles({ 'holter.ecg': content }), options);

describe('an ISHNE file', () => {
  it.each([800, 2400, 0])(
    'gives its leads, each at its own resolution, with a stated length of %i',
    (samples) => {
      const { signals, ...recording } = read(ishneFile({ samples }));
      expect(recording).toMatchObject({
        rateHz: 200,
        durationS: 4,
        leads: ['II', 'V1', 'ECG 3'],
        warnings: [],
      });
      expect(inUv(signals)).toEqual(leads);
    },
  );

  it('has missing samples where a lead is at fault', () => {
    const file = ishneFile();
    file.writeInt16LE(-32768, file.length - 2);
    expect(read(file).signals.map((lead) => Number.isNaN(lead.at(-1)))).toEqual([false, false, true]);
  });

  it('warns of a header that fails CRC-CCITT, and of a file that is cut short', () => {
    expect(crc16(0x1021, 0xffff)(Buffer.from('123456789'))).toBe(0x29b1);
    expect(read(ishneFile().fill(7, 30, 31).subarray(0, -601)).warnings).toEqual([
      expect.stringContaining('checksum'),
      expect.stringContaining('cut short: it holds 699 samples'),
    ]);
  });

  it.each([
    [ishneFile({ rateHz: -9 }), /no sampling rate.*--fs/],
    [ishneFile({ nv: [-1000, -1000, -1000] }), /no unit.*--unit/],
    [ishneFile({ codes: [] }), /states 0 leads/],
    [ishneFile().fill(0x7f, 22, 26), /where they cannot start/],
    [ishneFile().subarray(0, 300), /ends inside its ISHNE header/],
  ])('is refused when its header leaves doubt (%#)', (file, message) => {
    expect(() => read(file)).toThrow(message);
  });

  it('survives damage', () => expectToSurviveDamage(writeFiles({ 'holter.ecg': ishneFile() })));
});
