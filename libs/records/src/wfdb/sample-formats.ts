import { InputError } from '@wardbeat/protocol';

/** How a signal file stores samples, as signal(5) of the WFDB Applications Guide defines it. */
export interface SampleFormat {
  /** Samples are packed in groups that start on a byte. */
  groupSamples: number;
  groupBytes: number;
  /** The value that marks a missing sample. */
  invalid: number;
  /** Each value is the step from the sample before. */
  differences?: boolean;
  sampleAt(bytes: Uint8Array, index: number): number;
}

export const FLAC_FORMATS = [508, 516, 524];

function signed(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

function word(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

function doubleWord(bytes: Uint8Array, at: number): number {
  return word(bytes, at) | (word(bytes, at + 2) << 16);
}

function wholeBytes(groupBytes: number, sampleAt: SampleFormat['sampleAt']): SampleFormat {
  return { groupSamples: 1, groupBytes, invalid: -(2 ** (8 * groupBytes - 1)), sampleAt };
}

/** Two 12-bit samples in three bytes. The middle byte holds the high four bits of both. */
function sample212(bytes: Uint8Array, index: number): number {
  const at = (index >> 1) * 3;
  const middle = bytes[at + 1];
  return signed(index & 1 ? bytes[at + 2] | ((middle & 0xf0) << 4) : bytes[at] | (middle << 8), 12);
}

/** Three 10-bit samples in two words. The third is split over the high five bits of both. */
function sample310(bytes: Uint8Array, index: number): number {
  const at = Math.floor(index / 3) * 4;
  const place = index % 3;
  if (place < 2) return signed(word(bytes, at + 2 * place) >> 1, 10);
  return signed((word(bytes, at) >> 11) | ((word(bytes, at + 2) >> 11) << 5), 10);
}

/** Three 10-bit samples side by side in 32 bits. */
function sample311(bytes: Uint8Array, index: number): number {
  return signed(doubleWord(bytes, Math.floor(index / 3) * 4) >> (10 * (index % 3)), 10);
}

const FORMATS: Record<number, SampleFormat> = {
  8: { ...wholeBytes(1, (bytes, index) => signed(bytes[index], 8)), differences: true },
  16: wholeBytes(2, (bytes, index) => signed(word(bytes, 2 * index), 16)),
  24: wholeBytes(3, (bytes, index) => signed(word(bytes, 3 * index) | (bytes[3 * index + 2] << 16), 24)),
  32: wholeBytes(4, (bytes, index) => doubleWord(bytes, 4 * index)),
  61: wholeBytes(2, (bytes, index) => signed((bytes[2 * index] << 8) | bytes[2 * index + 1], 16)),
  80: wholeBytes(1, (bytes, index) => bytes[index] - 2 ** 7),
  160: wholeBytes(2, (bytes, index) => word(bytes, 2 * index) - 2 ** 15),
  212: { groupSamples: 2, groupBytes: 3, invalid: -(2 ** 11), sampleAt: sample212 },
  310: { groupSamples: 3, groupBytes: 4, invalid: -(2 ** 9), sampleAt: sample310 },
  311: { groupSamples: 3, groupBytes: 4, invalid: -(2 ** 9), sampleAt: sample311 },
};

export function sampleFormat(format: number): SampleFormat {
  if (format in FORMATS) return FORMATS[format];
  const known = [...Object.keys(FORMATS), ...FLAC_FORMATS].join(', ');
  throw new InputError(`signal format ${format} is not supported; the formats read are ${known}`);
}
