import { type JetStreamClient, jetstreamManager, type JetStreamManager } from '@nats-io/jetstream';
import { AuthorizationError, connect, type NatsConnection } from '@nats-io/transport-node';
import { Logger, type OnApplicationShutdown } from '@nestjs/common';
import { InputError } from '@wardbeat/protocol';
import type { ClusterSettings } from '../../settings/cluster-settings';
import { keepTrying } from './keep-trying';

const RECONNECT_MS = 250;
/** A server that loses power closes no socket, and only unanswered pings show that it is gone. */
const MAX_UNANSWERED_PINGS = 2;

/** This instance's connections to NATS. Each moves to another server when its own fails. */
export class Nats implements OnApplicationShutdown {
  readonly client: JetStreamClient;
  /** No read is tried again from then on, as the partitions are not free until the instance has left. */
  isStopping = false;

  private constructor(
    readonly connection: NatsConnection,
    /** Hears frames as they are published: see `FrameRescue`. */
    readonly listener: NatsConnection,
    readonly manager: JetStreamManager,
    readonly timeoutMs: number,
  ) {
    this.client = manager.jetstream();
    void this.logOutages();
  }

  static async connect(settings: ClusterSettings): Promise<Nats> {
    const timeout = settings.timeoutS * 1000;
    const [connection, listener] = await Promise.all([open(settings), open(settings)]);
    const manager = await jetstreamManager(connection, { checkAPI: false, timeout });
    return new Nats(connection, listener, manager, timeout);
  }

  async onApplicationShutdown(): Promise<void> {
    this.isStopping = true;
    await Promise.all([this.connection.close(), this.listener.close()]);
  }

  private async logOutages(): Promise<void> {
    const logger = new Logger('nats');
    for await (const status of this.connection.status()) {
      if (status.type === 'disconnect') logger.warn(`Lost the connection to ${status.server}`);
      if (status.type === 'reconnect') logger.log(`Connected to ${status.server}`);
      if (status.type === 'error') logger.warn(status.error.message);
    }
  }
}

function open({ servers, username, password, ca, name, timeoutS }: ClusterSettings): Promise<NatsConnection> {
  const needsTls = ca !== undefined || servers.some((server) => server.startsWith('tls:'));
  return keepTrying(`reach NATS at ${servers.join(', ')}`, async () => {
    try {
      return await connect({
        servers,
        name,
        user: username,
        pass: password,
        ...(needsTls && { tls: ca === undefined ? {} : { caFile: ca } }),
        // It would otherwise take a stack trace for each request.
        noAsyncTraces: true,
        ignoreClusterUpdates: true,
        ignoreAuthErrorAbort: true,
        maxReconnectAttempts: -1,
        reconnectTimeWait: RECONNECT_MS,
        timeout: timeoutS * 1000,
        pingInterval: timeoutS * 1000,
        maxPingOut: MAX_UNANSWERED_PINGS,
      });
    } catch (error) {
      if (!(error instanceof AuthorizationError)) throw error;
      throw new InputError('NATS refused the login. Check cluster.username and cluster.password.');
    }
  });
}
