import { Inject, Injectable } from '@nestjs/common';
import { FrameRouter } from '@wardbeat/devices';
import { parseBedTopic } from '@wardbeat/protocol';
import type { Aedes, Client, PublishPacket, Subscription } from 'aedes';
import { type Device, ownsBed, type Token } from '../../access/accounts/account';
import { Accounts } from '../../access/accounts/accounts';
import { matchesSecret } from '../../access/accounts/secret-hash';
import { lockedDoors } from '../../access/exposure';
import { maySee } from '../../access/principal';
import { RejectedFrameLog } from '../../analysis/rejected-frame-log';
import { SETTINGS, type Settings } from '../../settings/schema';

const ALARM_FILTER = /^ecg\/[^/]+\/[^/]+\/alarms$/;
/** No wildcard matches it. */
const NOWHERE = '$refused';

/**
 * The rules of the embedded broker. Only the monitor publishes alarms. With logins, a device publishes to its
 * own beds and reads nothing, and a token reads the alarms of its wards and publishes nothing.
 */
@Injectable()
export class BrokerGuard {
  private readonly router: FrameRouter;
  private readonly needsLogin: boolean;
  private readonly accountOf = new WeakMap<Client, Device | Token>();

  constructor(
    @Inject(SETTINGS) settings: Settings,
    private readonly accounts: Accounts,
    private readonly rejected: RejectedFrameLog,
  ) {
    this.router = new FrameRouter(settings.profiles);
    this.needsLogin = lockedDoors(settings).includes('mqtt');
  }

  protect(broker: Aedes): void {
    broker.authorizePublish = (client, packet, done) => {
      if (!this.allowsPublish(client, packet.topic)) this.discard(client, packet);
      done(null);
    };
    broker.authorizeSubscribe = (client, subscription, done) =>
      done(null, this.granted(client, subscription));
    if (!this.needsLogin) return;

    broker.authenticate = (client, name, password, done) =>
      void this.logIn(client, name, password).then((isKnown) => done(null, isKnown));
    broker.authorizeForward = (client, packet) => (this.allowsRead(client, packet.topic) ? packet : null);
    this.closeWhenRevoked(broker);
  }

  /** A last will passes here too. aedes takes messages under $SYS for its own. */
  allowsPublish(client: Client | null, topic: string): boolean {
    if (topic.startsWith('$')) return false;
    if (!this.needsLogin) return !ALARM_FILTER.test(topic);
    const account = this.currentAccount(client);
    const route = this.router.route(topic);
    if (account?.kind !== 'device' || !route) return false;
    return route.channel !== 'alarms' && ownsBed(account, route);
  }

  private async logIn(client: Client, name = '', password: Buffer | string = ''): Promise<boolean> {
    const account = this.accounts.find(name);
    if (account && account.kind !== 'user' && (await matchesSecret(password, account.hash))) {
      this.accountOf.set(client, account);
      // A client id takes over whichever connection has it, so each account gets ids of its own.
      client.id = `${name}:${client.id}`;
      return true;
    }
    const topic = `(login of ${account?.name ?? 'an unknown name'})`;
    this.rejected.add({
      topic,
      address: null,
      cause: 'bad-login',
      message: 'the name or the password is wrong',
      count: 1,
    });
    return false;
  }

  private closeWhenRevoked(broker: Aedes): void {
    const clients = new Set<Client>();
    const review = (client: Client): void => {
      if (!this.currentAccount(client)) client.close();
    };
    broker.on('clientDisconnect', (client) => clients.delete(client));
    broker.on('client', (client) => clients.add(client)).on('clientReady', review);
    this.accounts.changed$.subscribe(() => clients.forEach(review));
  }

  private currentAccount(client: Client | null): Device | Token | null {
    const account = client && this.accountOf.get(client);
    return account && this.accounts.isCurrent(account) ? account : null;
  }

  /** aedes's own refusal would cut the device off, and a stray battery report must not cost a bed its ECG. */
  private discard(client: Client | null, packet: PublishPacket): void {
    const sender = (client && this.accountOf.get(client)?.name) ?? 'a client';
    this.rejected.add({
      topic: packet.topic,
      address: this.router.route(packet.topic),
      cause: 'forbidden',
      message: `${sender} may not publish to this topic`,
      count: 1,
    });
    Object.assign(packet, { topic: NOWHERE, payload: Buffer.alloc(0), retain: false });
  }

  private granted(client: Client, subscription: Subscription): Subscription | null {
    const isForAlarms = ALARM_FILTER.test(subscription.topic);
    // For an absent client aedes queues without limit, even on a refused filter, unless the QoS is 0.
    if (!client.clean && !isForAlarms) subscription.qos = 0;
    const isAllowed = !this.needsLogin || (isForAlarms && this.currentAccount(client)?.kind === 'token');
    return isAllowed ? subscription : null;
  }

  private allowsRead(client: Client, topic: string): boolean {
    const account = this.currentAccount(client);
    const address = parseBedTopic(topic);
    return account?.kind === 'token' && address?.channel === 'alarms' && maySee(account, address.ward);
  }
}
