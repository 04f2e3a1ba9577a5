import { Inject, Injectable, Logger } from '@nestjs/common';
import { connect, type MqttClient } from 'mqtt';
import { readPems } from '../../access/tls';
import { SETTINGS, type Settings } from '../../settings/schema';
import { Database } from '../../store/database';
import type { MessageHandler } from '../frame-source';
import type { MqttLink } from '../mqtt-link';

const RECONNECT_MS = 1000;
const KEEPALIVE_S = 10;
/** Start-up waits this long for the broker, then goes on without it. */
const FIRST_CONNECTION_MS = 5000;
const CLOSE_MS = 2000;
const SESSION_LOST =
  "forgot the monitor's session, so frames that it took since its restart are lost. " +
  'In Mosquitto, set "persistence true" and "autosave_interval 1"';

/** A client of another broker. Its session is persistent, so the broker keeps QoS 1 frames while it is away. */
@Injectable()
export class OutsideBroker implements MqttLink {
  readonly url: string;
  connected = false;
  private readonly client: MqttClient;
  private readonly logger = new Logger('mqtt');
  private lastProblem = '';
  private hadSession = false;

  constructor(@Inject(SETTINGS) { mqtt }: Settings, database: Database) {
    const { url = '', username, password, clientId = `wardbeat-${database.id}` } = mqtt;
    const { protocol, host } = new URL(url);
    this.url = `${protocol}//${host}`;
    this.client = connect(url, {
      ...(username !== undefined && { username, password }),
      ...readPems('mqtt.ca, mqtt.cert or mqtt.key', mqtt),
      clientId,
      clean: false,
      resubscribe: false,
      manualConnect: true,
      keepalive: KEEPALIVE_S,
      connectTimeout: KEEPALIVE_S * 1000,
      reconnectPeriod: RECONNECT_MS,
      reconnectOnConnackError: true,
    });
  }

  async start(topicFilters: string[], onMessage: MessageHandler): Promise<void> {
    // A retained message is from some time ago, and must not pass for a live signal.
    this.client.on(
      'message',
      (topic, payload, { retain }) => retain || onMessage(topic, payload, Date.now()),
    );
    this.client.on('error', (error) => this.report(error.message || 'it cannot be reached'));
    this.client.on('close', () => {
      if (this.connected) this.report('the connection was lost');
      this.connected = false;
    });
    await new Promise<void>((settle) => {
      setTimeout(settle, FIRST_CONNECTION_MS).unref();
      this.client.once('close', settle);
      this.client.on('connect', ({ sessionPresent }) => {
        if (this.hadSession && !sessionPresent) this.logger.warn(`${this.url} ${SESSION_LOST}`);
        void this.subscribe(topicFilters).then(settle);
      });
      this.client.connect();
    });
  }

  async publish(topic: string, payload: string): Promise<void> {
    if (!this.connected) throw new Error(`not connected to ${this.url}`);
    await this.client.publishAsync(topic, payload, { qos: 1 });
  }

  async stop(): Promise<void> {
    const force = !this.connected;
    this.connected = false;
    await new Promise<unknown>((settle) => {
      setTimeout(settle, CLOSE_MS).unref();
      this.client.end(force, settle);
    });
    this.client.removeAllListeners('message');
    this.client.stream?.destroy();
  }

  /** On every connection, since a broker that restarted may have lost the session. */
  private async subscribe(topicFilters: string[]): Promise<void> {
    try {
      await this.client.subscribeAsync(topicFilters, { qos: 1 });
      this.connected = this.hadSession = true;
      this.lastProblem = '';
      this.logger.log(`Connected to ${this.url}`);
    } catch (error) {
      this.report((error as Error).message);
    }
  }

  private report(problem: string): void {
    if (problem !== this.lastProblem) this.logger.warn(`No frames from ${this.url}: ${problem}`);
    this.lastProblem = problem;
  }
}
