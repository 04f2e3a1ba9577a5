import { crc16 } from '../crc16';
import { BitReader } from './bit-reader';

/*
 * One block of a FLAC stream, as RFC 9639 defines it. FLAC calls it a frame, which is something else in WFDB.
 * The libraries for Node decode asynchronously and to scaled floats; the readers here need neither.
 */

export class DamagedBlock extends Error {}

const SYNC_CODE = 0x7ffc;
const MAX_BITS = 24;
/** By the header's code. Zero leaves it to the stream's own header. */
const SAMPLE_BITS = [0, 8, 12, NaN, 16, 20, 24, 32];
const [LEFT_AND_SIDE, SIDE_AND_RIGHT, MID_AND_SIDE] = [8, 9, 10];
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

const checksumOf = crc16(0x8005, 0);

export function decodeBlock(bytes: Uint8Array, streamBits: number): { channels: Int32Array[]; size: number } {
  const bits = new BitReader(bytes);
  const { length, layout, sampleBits = streamBits } = readHeader(bits);
  check(sampleBits <= MAX_BITS && layout <= MID_AND_SIDE);

  const sideChannel = layout < LEFT_AND_SIDE ? -1 : Number(layout !== SIDE_AND_RIGHT);
  const channels = Array.from({ length: layout < LEFT_AND_SIDE ? layout + 1 : 2 }, (_, channel) =>
    readChannel(bits, length, sampleBits + Number(channel === sideChannel)),
  );
  const size = bits.align();
  check(bits.unsigned(16) === checksumOf(bytes.subarray(0, size)));
  if (sideChannel >= 0) undoStereo(layout, channels[0], channels[1]);
  return { channels, size: size + 2 };
}

function readHeader(bits: BitReader): { length: number; layout: number; sampleBits?: number } {
  check(bits.unsigned(16) >> 1 === SYNC_CODE);
  const [lengthCode, rateCode, layout] = [bits.unsigned(4), bits.unsigned(4), bits.unsigned(4)];
  const sampleBits = SAMPLE_BITS[bits.unsigned(4) >> 1];
  check(lengthCode > 0 && !Number.isNaN(sampleBits));
  // The block's number is coded as UTF-8 is: the leading ones count its bytes.
  for (let left = Math.clz32(~(bits.unsigned(8) << 24)); left > 1; left--) bits.unsigned(8);

  let length = lengthCode === 1 ? 192 : lengthCode < 6 ? 144 << lengthCode : 1 << lengthCode;
  if (lengthCode === 6 || lengthCode === 7) length = bits.unsigned(8 * (lengthCode - 5)) + 1;
  if (rateCode >= 12) bits.unsigned(rateCode === 12 ? 8 : 16);
  // The checksum of the whole block covers what this one does.
  bits.unsigned(8);
  return { length, layout, sampleBits: sampleBits || undefined };
}

function readChannel(bits: BitReader, length: number, storedBits: number): Int32Array {
  const kind = bits.unsigned(7);
  const wastedBits = bits.unsigned(1) ? bits.unary() + 1 : 0;
  const sampleBits = storedBits - wastedBits;
  check(sampleBits > 0);

  const samples = new Int32Array(length);
  if (kind === 0) samples.fill(bits.signed(sampleBits));
  else if (kind === 1) for (let i = 0; i < length; i++) samples[i] = bits.signed(sampleBits);
  else {
    const isFixed = kind >= 8 && kind <= 12;
    const order = isFixed ? kind - 8 : kind - 31;
    check((isFixed || (kind >= 32 && kind < 64)) && order <= length);
    for (let i = 0; i < order; i++) samples[i] = bits.signed(sampleBits);
    const [weights, shift] = isFixed ? [FIXED_PREDICTORS[order], 0] : readPredictor(bits, order);
    readResiduals(bits, samples, order);
    predict(samples, weights, 2 ** -shift);
  }
  return wastedBits > 0 ? samples.map((sample) => sample << wastedBits) : samples;
}

function readPredictor(bits: BitReader, order: number): [number[], number] {
  const weightBits = bits.unsigned(4) + 1;
  const shift = bits.signed(5);
  return [Array.from({ length: order }, () => bits.signed(weightBits)), shift];
}

function readResiduals(bits: BitReader, samples: Int32Array, order: number): void {
  const parameterBits = 4 + bits.unsigned(2);
  const partitionLength = samples.length / 2 ** bits.unsigned(4);
  check(parameterBits <= 5 && Number.isInteger(partitionLength) && partitionLength >= order);
  for (let i = order, end = partitionLength; end <= samples.length; end += partitionLength) {
    const lowBits = bits.unsigned(parameterBits);
    if (lowBits === 2 ** parameterBits - 1) {
      const plainBits = bits.unsigned(5);
      for (; i < end; i++) samples[i] = bits.signed(plainBits);
    }
    for (; i < end; i++) {
      const folded = (bits.unary() << lowBits) | bits.unsigned(lowBits);
      samples[i] = (folded >>> 1) ^ -(folded & 1);
    }
  }
}

/** The sum can pass 32 bits, but not the 53 that a double holds. */
function predict(samples: Int32Array, weights: number[], scale: number): void {
  for (let i = weights.length; i < samples.length; i++) {
    let sum = 0;
    for (let k = 0; k < weights.length; k++) sum += weights[k] * samples[i - 1 - k];
    samples[i] += Math.floor(sum * scale);
  }
}

function undoStereo(layout: number, first: Int32Array, second: Int32Array): void {
  for (let i = 0; i < first.length; i++) {
    if (layout === MID_AND_SIDE) first[i] = (((first[i] << 1) | (second[i] & 1)) + second[i]) >> 1;
    if (layout === SIDE_AND_RIGHT) first[i] += second[i];
    else second[i] = first[i] - second[i];
  }
}

function check(isSound: boolean): void {
  if (!isSound) throw new DamagedBlock();
}
