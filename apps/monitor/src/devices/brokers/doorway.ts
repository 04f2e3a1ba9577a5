import { createServer, type IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { MAX_FRAME_BYTES } from '@wardbeat/protocol';
import { createWebSocketStream, WebSocketServer } from 'ws';
import { screenMqttUpgrade } from '../../access/mqtt/screen-upgrade';
import type { Settings } from '../../settings/schema';

const GREETING_MS = 30_000;
const HTTP_GET = 'G'.charCodeAt(0);
const TLS_HANDSHAKE = 0x16;
const SUBPROTOCOLS = ['mqtt', 'mqttv3.1'];

export interface DoorwayHost {
  /** The stream carries MQTT packets, from its first byte on. */
  enter(stream: Duplex): void;
  warn(message: string): void;
}

/** Tells by its first byte what a new connection speaks, so that one port takes MQTT both bare and over WebSocket. */
export class Doorway {
  private readonly http = createServer();
  private readonly webSockets = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: 2 * MAX_FRAME_BYTES,
    handleProtocols: (offered) => SUBPROTOCOLS.find((name) => offered.has(name)) ?? false,
  });
  /** Until a connection reaches the broker, which has a deadline of its own. */
  private readonly deadlines = new WeakMap<Duplex, NodeJS.Timeout>();

  constructor(
    private readonly settings: Settings,
    private readonly host: DoorwayHost,
  ) {
    this.http.on('upgrade', (request, socket, head) => this.upgrade(request, socket, head));
    this.http.on('request', (_request, response) => {
      response.writeHead(426, { Connection: 'close', Upgrade: 'websocket' });
      response.end('This port takes MQTT, bare or over WebSocket. The station is on the HTTP port.\n');
    });
  }

  greet(socket: Socket): void {
    const hangUp = (): void => void socket.destroy();
    const deadline = setTimeout(hangUp, GREETING_MS).unref();
    this.deadlines.set(socket, deadline);
    socket.on('error', hangUp).once('end', hangUp);
    socket.once('close', () => clearTimeout(deadline));
    socket.once('data', (start: Buffer) => {
      socket.off('end', hangUp).pause().unshift(start);
      if (start[0] === TLS_HANDSHAKE) {
        this.host.warn('Refused a client that speaks TLS: set mqtt.tls, or connect with mqtt:// or ws://');
        return hangUp();
      }
      if (start[0] === HTTP_GET) this.http.emit('connection', socket);
      else this.enter(socket, socket);
      socket.resume();
    });
  }

  private upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    try {
      screenMqttUpgrade(request, this.settings);
    } catch (error) {
      const { message } = error as Error;
      this.host.warn(`Refused a WebSocket client: ${message}`);
      return void socket.end(`HTTP/1.1 403 Forbidden\r\nConnection: close\r\n\r\n${message}\n`, () =>
        socket.destroy(),
      );
    }
    this.webSockets.handleUpgrade(request, socket, head, (webSocket) => {
      webSocket.on('error', ({ message }) => this.host.warn(`Closed a WebSocket client: ${message}`));
      this.enter(socket, createWebSocketStream(webSocket));
    });
  }

  private enter(socket: Duplex, stream: Duplex): void {
    clearTimeout(this.deadlines.get(socket));
    this.deadlines.delete(socket);
    this.host.enter(stream);
  }
}
