import { Duplex } from 'node:stream';
import { MAX_FRAME_BYTES } from '@wardbeat/protocol';
import type { Client } from 'aedes';
import {
  isPublish,
  type PacketListener,
  PacketSplitter,
  type RawPacket,
  readPlainPublish,
} from './packet-splitter';
import { withSharedReads } from './shared-reads';

/** A packet up to this size is read, so that its rejection can name the bed. A larger one ends the connection. */
const MAX_PACKET_BYTES = 16 * MAX_FRAME_BYTES;
/** Before its login, a stranger gets little memory. */
const MAX_CONNECT_BYTES = 64 * 1024;

/** aedes cuts off a client that it has not heard for one and a half keep-alive periods, so it is shown a frame this often. */
const SHOWINGS_PER_KEEP_ALIVE = 4;

export interface ConnectionHost {
  /** Takes a message past the broker, unless it is no frame, or is not allowed, or someone else may want it. */
  takeFrame(client: Client, topic: string, payload: Uint8Array): boolean;
  warn(message: string): void;
}

/**
 * One client's socket as aedes sees it: whole packets of a limited size, and without most of the frames. Those
 * go straight to the monitor, since the broker's way costs more than their analysis does.
 */
export class ClientConnection extends Duplex implements PacketListener {
  client?: Client;
  maxPacketBytes = MAX_CONNECT_BYTES;
  private readonly splitter = new PacketSplitter(this);
  /** No frame may overtake a message that is still on its way through the broker. */
  private messagesInBroker = 0;
  private showEveryMs = Infinity;
  private showAtMs = 0;
  private socket: Duplex;
  private hasSentFrame = false;

  constructor(
    private readonly accepted: Duplex,
    private readonly host: ConnectionHost,
  ) {
    super();
    this.socket = accepted.on('data', (chunk: Buffer) => this.splitter.push(chunk));
    this.follow(accepted);
  }

  setKeepAlive(periodS = 0): void {
    this.showEveryMs = periodS > 0 ? (1000 * periodS) / SHOWINGS_PER_KEEP_ALIVE : Infinity;
    this.showAtMs = performance.now() + this.showEveryMs;
  }

  onPublished(): void {
    this.messagesInBroker--;
  }

  onPacket(packet: RawPacket): void {
    if (this.bypassBroker(packet)) return;
    this.maxPacketBytes = MAX_PACKET_BYTES;
    this.showAtMs = performance.now() + this.showEveryMs;
    if (isPublish(packet)) this.messagesInBroker++;
    if (!this.push(Buffer.from(packet.bytes.subarray(packet.start, packet.end)))) this.socket.pause();
  }

  onOversize(): void {
    this.host.warn(`Closed a connection that sent a packet of over ${this.maxPacketBytes} bytes`);
    this.destroy();
  }

  override _read(): void {
    this.socket.resume();
  }

  override _writev(chunks: { chunk: Buffer }[], done: (error?: Error | null) => void): void {
    this.socket.write(
      chunks.length === 1 ? chunks[0].chunk : Buffer.concat(chunks.map(({ chunk }) => chunk)),
      done,
    );
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.socket.destroy();
    this.accepted.destroy();
    done(error);
  }

  private follow(socket: Duplex): void {
    socket.on('error', (error) => this.destroy(error));
    // The broker still gets what came before the end, and then closes the connection.
    socket.on('end', () => this.push(null));
    socket.on('close', () => socket.readableEnded || this.destroy());
  }

  private shareReads(): void {
    const socket = withSharedReads(this.accepted, (bytes) => this.splitter.push(bytes));
    if (socket) this.follow((this.socket = socket));
  }

  private bypassBroker(packet: RawPacket): boolean {
    const { client } = this;
    if (!client?.connected || client.closed || this.messagesInBroker > 0) return false;
    if (performance.now() >= this.showAtMs) return false;
    const publish = readPlainPublish(packet);
    // The broker knows how to deal with a client that does not read its receipts.
    if (!publish || (publish.receipt && this.writableNeedDrain)) return false;
    if (!this.host.takeFrame(client, publish.topic, publish.payload)) return false;
    if (publish.receipt) this.acknowledge(publish.receipt);
    if (!this.hasSentFrame) setImmediate(() => this.shareReads());
    this.hasSentFrame = true;
    return true;
  }

  /** The receipts for one read leave in one write. */
  private acknowledge(receipt: Buffer): void {
    if (!this.writableCorked) {
      this.cork();
      process.nextTick(() => this.uncork());
    }
    this.write(receipt);
  }
}
