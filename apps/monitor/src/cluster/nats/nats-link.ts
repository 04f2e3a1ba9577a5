import { Inject, Injectable } from '@nestjs/common';
import { PeriodicTask } from '../../common/periodic-task';
import type { MessageHandler } from '../../devices/frame-source';
import type { MqttLink } from '../../devices/mqtt-link';
import { SETTINGS, type Settings } from '../../settings/schema';
import { Membership } from '../leases/membership';
import { Partitions } from '../partitions/partitions';
import { Nats } from './nats';
import { FRAMES_STREAM, subjectOfTopic } from './subjects';

/** NATS as the devices' broker. Its mappings choose the topics, so the monitor's filters go unused. */
@Injectable()
export class NatsLink extends PeriodicTask implements MqttLink {
  readonly url: string;

  constructor(
    @Inject(SETTINGS) { cluster }: Settings,
    private readonly nats: Nats,
    private readonly membership: Membership,
    private readonly partitions: Partitions,
  ) {
    super();
    this.url = cluster.mqttServers[0] ?? `mqtt://${new URL(cluster.servers[0]).hostname}`;
  }

  get connected(): boolean {
    return this.membership.isCurrent;
  }

  async start(_topicFilters: string[], onMessage: MessageHandler): Promise<void> {
    this.partitions.followLeases(onMessage);
    await this.membership.join();
  }

  /** MQTT subscribers get it at QoS 0: NATS has no other way from its own clients to them. */
  async publish(topic: string, payload: string): Promise<void> {
    if (!this.connected) throw new Error('not connected to NATS');
    this.nats.connection.publish(subjectOfTopic(topic), payload);
    await this.nats.connection.flush();
  }

  stop(): Promise<void> {
    this.nats.isStopping = true;
    return this.partitions.stop();
  }

  /** Keeps the listener off the server that leads the frames, so that one failure cannot take both copies. */
  protected async run(): Promise<void> {
    const { manager, listener } = this.nats;
    const { cluster } = (await manager.streams.info(FRAMES_STREAM).catch(() => undefined)) ?? {};
    const hasAlternative = cluster?.replicas?.some(({ current }) => current);
    if (hasAlternative && cluster?.leader === listener.info?.server_name) await listener.reconnect();
  }
}
