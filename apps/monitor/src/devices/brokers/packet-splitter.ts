/* The framing of MQTT 3.1.1, sections 2.2 and 3.3. */

const MAX_LENGTH_BYTES = 4;
const PUBLISH = 3;
const RETAIN = 1;

/** A packet within `bytes`: it starts at `start`, what follows its fixed header at `body`, and it ends before `end`. */
export interface RawPacket {
  readonly bytes: Buffer;
  readonly start: number;
  readonly body: number;
  readonly end: number;
}

export interface PacketListener {
  /** The largest that the next packet may be. */
  readonly maxPacketBytes: number;
  onPacket(packet: RawPacket): void;
  /** Nothing more is split after this. */
  onOversize(): void;
}

/** Cuts the bytes of a connection into whole packets. It copies only those that span several reads. */
export class PacketSplitter {
  /** The start of a packet, in a buffer that grows as the rest comes. */
  private held: Buffer | null = null;
  private heldBytes = 0;
  private isBroken = false;

  constructor(private readonly listener: PacketListener) {}

  push(chunk: Buffer): void {
    if (this.isBroken) return;
    const bytes = this.held ? this.hold(chunk) : chunk;
    let start = 0;
    for (let packet = this.packetAt(bytes, 0); packet; packet = this.packetAt(bytes, start)) {
      this.listener.onPacket(packet);
      start = packet.end;
    }
    if (start === 0 && this.held) return;
    this.held = null;
    this.heldBytes = 0;
    if (start < bytes.length && !this.isBroken) this.hold(bytes.subarray(start));
  }

  private packetAt(bytes: Buffer, start: number): RawPacket | null {
    let length = 0;
    for (let digit = 0; digit < MAX_LENGTH_BYTES; digit++) {
      const body = start + 2 + digit;
      if (body > bytes.length) return null;
      length |= (bytes[body - 1] & 0x7f) << (7 * digit);
      if (bytes[body - 1] >= 0x80) continue;
      if (length > this.listener.maxPacketBytes) break;
      return body + length <= bytes.length ? { bytes, start, body, end: body + length } : null;
    }
    this.isBroken = true;
    this.listener.onOversize();
    return null;
  }

  /** Gives all that is now held. Doubling keeps a packet that trickles in from being copied over and over. */
  private hold(more: Buffer): Buffer {
    const total = this.heldBytes + more.length;
    if (!this.held || total > this.held.length) {
      const larger = Buffer.allocUnsafe(Math.max(total, 2 * this.heldBytes));
      this.held?.copy(larger, 0, 0, this.heldBytes);
      this.held = larger;
    }
    more.copy(this.held, this.heldBytes);
    this.heldBytes = total;
    return this.held.subarray(0, total);
  }
}

export function isPublish({ bytes, start }: RawPacket): boolean {
  return bytes[start] >> 4 === PUBLISH;
}

export interface PlainPublish {
  readonly topic: string;
  readonly payload: Buffer;
  /** The PUBACK that it asks for, at QoS 1. */
  readonly receipt: Buffer | null;
}

/** A well-formed PUBLISH at QoS 0 or 1 that is not to be retained; null for any other packet. */
export function readPlainPublish(packet: RawPacket): PlainPublish | null {
  const { bytes, start, body, end } = packet;
  const qos = (bytes[start] >> 1) & 3;
  if (!isPublish(packet) || qos > 1 || bytes[start] & RETAIN || body + 2 > end) return null;
  const topicEnd = body + 2 + bytes.readUInt16BE(body);
  const payloadStart = topicEnd + 2 * qos;
  if (payloadStart > end) return null;
  return {
    topic: bytes.toString('utf8', body + 2, topicEnd),
    payload: bytes.subarray(payloadStart, end),
    receipt: qos === 0 ? null : Buffer.from([0x40, 2, bytes[topicEnd], bytes[topicEnd + 1]]),
  };
}
