import { createServer, type Server, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createServer as createTlsServer } from 'node:tls';
import { promisify } from 'node:util';
import { Inject, Injectable, Logger } from '@nestjs/common';
import { FrameRouter } from '@wardbeat/devices';
import { Aedes, type Client } from 'aedes';
import { listen } from '../../access/listen';
import { serverPems } from '../../access/tls';
import { SETTINGS, type Settings } from '../../settings/schema';
import type { MessageHandler } from '../frame-source';
import type { MqttLink } from '../mqtt-link';
import { BrokerGuard } from './broker-guard';
import { ClientConnection, type ConnectionHost } from './client-connection';
import { Doorway, type DoorwayHost } from './doorway';
import { RetainedBudget } from './retained-budget';

/** A client that sends its last packets and hangs up at once must still get the broker's answers to them. */
const SOCKET_OPTIONS = { noDelay: true, allowHalfOpen: true };
const WILDCARD = /[+#]/;
const TLS_HANDSHAKE_MS = 30_000;
/** aedes holds up a publisher until each subscriber has taken its message, so a stalled one is cut off soon. */
const STALLED_SUBSCRIBER_MS = 2000;
const WARN_EVERY_MS = 60_000;
/** aedes answers it with "unacceptable protocol version", on which a client may fall back. */
const MQTT_5_REFUSED =
  'Refused an MQTT 5 client: the embedded broker speaks MQTT 3.1.1. Set the client to 3.1.1 (protocol version 4), ' +
  'or use Mosquitto with --mqtt-url';

/** aedes, in this process. The monitor takes its messages directly, without a connection. */
@Injectable()
export class EmbeddedBroker implements MqttLink, ConnectionHost, DoorwayHost {
  url = '';
  connected = false;
  private readonly broker = new Aedes({ drainTimeout: STALLED_SUBSCRIBER_MS });
  private readonly server: Server;
  private readonly sockets = new Set<Socket>();
  private readonly logger = new Logger('mqtt');
  private readonly router: FrameRouter;
  /** Clients whose subscriptions may match frames. While there are any, every frame goes through the broker. */
  private readonly frameReaders = new Set<Client>();
  private readonly quietUntilMs = new Map<string, number>();
  private onMessage?: MessageHandler;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly guard: BrokerGuard,
  ) {
    this.router = new FrameRouter(settings.profiles);
    const pems = serverPems('mqtt', settings.mqtt);
    const doorway = new Doorway(settings, this);
    const accept = (socket: Socket): void => doorway.greet(socket);
    this.server = pems
      ? createTlsServer({ ...SOCKET_OPTIONS, handshakeTimeout: TLS_HANDSHAKE_MS, ...pems }, accept).on(
          'tlsClientError',
          (_error, socket) => socket.destroy(),
        )
      : createServer(SOCKET_OPTIONS, accept);
    this.server.on('connection', (socket) => {
      this.sockets.add(socket);
      socket.once('close', () => this.sockets.delete(socket));
    });
    guard.protect(this.broker);
    this.followClients();
  }

  async start(topicFilters: string[], onMessage: MessageHandler): Promise<void> {
    await this.broker.listen();
    new RetainedBudget(this.router, (message) => this.warn(message)).impose(this.broker);
    this.onMessage = onMessage;
    const deliver: Parameters<Aedes['subscribe']>[1] = ({ topic, payload }, done) => {
      onMessage(topic, payload as Buffer, Date.now());
      done();
    };
    for (const filter of topicFilters)
      await new Promise<void>((done) => this.broker.subscribe(filter, deliver, done));

    const { mqttConnections } = this.settings.max;
    this.server.maxConnections = mqttConnections;
    this.server.on('drop', () =>
      this.logger.warn(`Refused a connection: max.mqttConnections is ${mqttConnections}`),
    );
    this.url = await listen(this.server, 'mqtt', this.settings.mqtt);
    this.connected = true;
  }

  async publish(topic: string, payload: string): Promise<void> {
    if (!this.connected) throw new Error('the broker is not running');
    const packet = {
      cmd: 'publish',
      topic,
      payload: Buffer.from(payload),
      qos: 1,
      dup: false,
      retain: false,
    } as const;
    await promisify(this.broker.publish).call(this.broker, packet);
  }

  async stop(): Promise<void> {
    this.connected = false;
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
    // Messages that were read, and perhaps acknowledged, are still on their way through the broker.
    await nextTurn();
    await nextTurn();
    await new Promise<void>((done) => this.broker.close(done));
  }

  takeFrame(client: Client, topic: string, payload: Uint8Array): boolean {
    if (this.frameReaders.size > 0 || this.router.route(topic)?.channel !== 'samples') return false;
    if (WILDCARD.test(topic) || !this.guard.allowsPublish(client, topic)) return false;
    this.onMessage?.(topic, payload, Date.now());
    return true;
  }

  /** A client that is refused tries again at once, so each message is logged once a minute. */
  warn(message: string): void {
    if (performance.now() < (this.quietUntilMs.get(message) ?? 0)) return;
    this.quietUntilMs.set(message, performance.now() + WARN_EVERY_MS);
    this.logger.warn(message);
  }

  enter(stream: Duplex): void {
    const connection = new ClientConnection(stream, this);
    const client = (connection.client = this.broker.handle(connection));
    connection.once('close', () => this.frameReaders.delete(client));
  }

  private followClients(): void {
    const { broker } = this;
    const connectionOf = (client: Client): ClientConnection => client.conn as ClientConnection;
    broker.preConnect = (client, { keepalive, protocolVersion }, done) => {
      if (protocolVersion === 5) this.warn(MQTT_5_REFUSED);
      connectionOf(client).setKeepAlive(keepalive);
      done(null, true);
    };
    broker.on('publish', (_packet, client) => client && connectionOf(client).onPublished());
    const authorize = broker.authorizeSubscribe;
    broker.authorizeSubscribe = (client, subscription, done) =>
      authorize(client, subscription, (error, granted) => {
        const readsFrames = granted && this.router.mayMatch(granted.topic);
        if (readsFrames && !connectionOf(client).destroyed) this.frameReaders.add(client);
        done(error, granted);
      });
  }
}
