import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PacketSplitter, readPlainPublish } from './packet-splitter';

function packetOf(firstByte, body) {
  const digits = [];
  for (let left = body.length; digits.length === 0 || left > 0; left >>= 7)
    digits.push((left & 0x7f) | (left > 0x7f ? 0x80 : 0));
  return Buffer.from([firstByte, ...digits, ...body]);
}

function split(chunks, maxPacketBytes = 20_000) {
  const heard = [];
  const splitter = new PacketSplitter({
    maxPacketBytes,
    onPacket: (packet) => heard.push(packet),
    onOversize: () => heard.push('oversize'),
  });
  for (const chunk of chunks) splitter.push(Buffer.from(chunk));
  return heard;
}

describe('the packet splitter', () => {
  it('gives the same packets however the bytes are cut', () => {
    const lengths = fc.array(fc.oneof(fc.nat(300), fc.constantFrom(0, 127, 128, 16_383, 16_384)), {
      maxLength: 6,
    });
    const cuts = fc.array(fc.integer({ min: 1, max: 400 }), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(lengths, cuts, (bodyLengths, sizes) => {
        const packets = bodyLengths.map((length, index) =>
          packetOf(0x30 + index, Buffer.alloc(length, 0xf0 + index)),
        );
        const bytes = Buffer.concat(packets);
        const chunks = [];
        for (let at = 0; at < bytes.length;)
          chunks.push(bytes.subarray(at, (at += sizes[chunks.length % sizes.length])));
        const heard = split(chunks);
        expect(heard.map(({ bytes, start, end }) => bytes.toString('hex', start, end))).toEqual(
          packets.map((packet) => packet.toString('hex')),
        );
        expect(heard.map(({ body, end }) => end - body)).toEqual(bodyLengths);
      }),
    );
  });

  it.each([
    ['too large', [0x30, 0xe5, 0x00]],
    ['of more than four digits', [0x30, 0x80, 0x80, 0x80, 0x80]],
  ])('stops for good at a length that is %s', (_, header) => {
    const ping = [0xc0, 0];
    expect(split([[...ping, ...header], ping], 100).slice(1)).toEqual(['oversize']);
  });
});

describe('a plain publish', () => {
  const read = (firstByte, body) => readPlainPublish(split([packetOf(firstByte, body)])[0]);
  const topic = [0, 3, ...Buffer.from('a/b')];

  it('has a topic and a payload, and at QoS 1 a receipt', () => {
    expect(read(0x30, [...topic, 7, 8, 9])).toEqual({
      topic: 'a/b',
      payload: Buffer.from([7, 8, 9]),
      receipt: null,
    });
    expect(read(0x3a, [...topic, 7, 8, 9])).toEqual({
      topic: 'a/b',
      payload: Buffer.from([9]),
      receipt: Buffer.from([0x40, 2, 7, 8]),
    });
  });

  it.each([
    ['retained', 0x31, [...topic, 9]],
    ['at QoS 2', 0x34, [...topic, 0, 1, 9]],
    ['of another type', 0x82, [...topic, 0, 1, 9]],
    ['without a topic', 0x30, [0]],
    ['shorter than its topic', 0x30, topic.slice(0, -1)],
    ['without its id', 0x32, [...topic, 0]],
  ])('is not one that is %s', (_, firstByte, body) => {
    expect(read(firstByte, body)).toBeNull();
  });
});
