import { bedKey, type BedEvent, InputError, type ServerMessage, type Subscription } from '@wardbeat/protocol';
import type { WebSocket } from 'ws';
import type { Principal } from '../../access/principal';
import type { LiveSignal } from '../../signal/live-signal';
import type { AlarmMessage } from '../../store/alarm-store';
import type { AlarmBook } from '../../ward/alarms/alarm-book';
import { EventFilter, parseClientMessage } from './subscription';

/** How much may wait unsent for one client before each kind of message is held back. */
const MAX_UNSENT_BYTES = { waveform: 2 ** 20, events: 4 * 2 ** 20, alarms: 5 * 2 ** 20 };

type Kind = keyof typeof MAX_UNSENT_BYTES;

const CATCH_UP_PAGE = 500;
const POLICY_VIOLATION = 1008;

/**
 * One /ws connection. A slow client loses waveform first, then beats and vitals. It never loses an alarm:
 * it falls behind on the log of alarm changes, as a client that reconnects does, and catches up from there.
 */
export class LiveClient {
  filter: EventFilter;
  /** The last alarm change dealt with while the client is behind; null while it is live. */
  private cursor: number | null = null;
  private readonly heldBeds = new Map<string, BedEvent>();

  constructor(
    private readonly socket: WebSocket,
    private readonly principal: Principal,
    private readonly alarms: AlarmBook,
    private readonly live: LiveSignal,
    filter: EventFilter,
  ) {
    this.filter = filter;
    live.watch(this, filter.interest);
    socket.on('close', () => live.watch(this, null));
    socket.on('message', (data) => this.receive(String(data)));
    this.synchronise();
  }

  hasRoomFor(kind: Kind): boolean {
    return this.socket.bufferedAmount <= MAX_UNSENT_BYTES[kind];
  }

  /** False when the message was shed. */
  offer(text: string, kind: Kind): boolean {
    if (!this.hasRoomFor(kind)) return false;
    this.socket.send(text);
    return true;
  }

  offerAlarm(message: AlarmMessage, text: string): void {
    if (this.cursor !== null || !this.filter.wants('alarm', message)) return;
    if (!this.offer(text, 'alarms')) this.catchUpLater(message.seq - 1);
  }

  offerBed(event: BedEvent, text: string): void {
    if (!this.filter.wants('bed', event)) return;
    if (this.offer(text, 'alarms')) this.heldBeds.delete(bedKey(event));
    else this.heldBeds.set(bedKey(event), event);
  }

  /** A client that is behind gets none, so that it does not take what it shows for current. */
  heartbeat(text: string): void {
    if (this.principal.isRevoked()) return this.socket.close(POLICY_VIOLATION, 'The login has ended.');
    if (this.cursor !== null || !this.offer(text, 'events')) return;
    for (const event of this.heldBeds.values()) this.send(event);
    this.heldBeds.clear();
  }

  private receive(text: string): void {
    // Answers are not shed, so a client that asks without reading would fill the memory.
    if (this.socket.bufferedAmount > 2 * MAX_UNSENT_BYTES.alarms) return this.socket.terminate();
    try {
      const { type, ...fields } = parseClientMessage(text);
      const subscription: Subscription =
        type === 'watch' ? { ...this.filter.subscription, watch: fields.beds } : fields;
      this.filter = new EventFilter(this.principal, subscription);
      this.live.watch(this, this.filter.interest);
      if (type === 'subscribe') this.synchronise();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.send({ type: 'error', message: error.message });
    }
  }

  /** Open alarms that changed after `after` are left to the log, so that `seq` only rises. */
  private synchronise(): void {
    const { lastSeq } = this.alarms;
    const after = Math.min(lastSeq, this.filter.subscription.after ?? lastSeq);
    for (const alarm of this.openAlarms()) if (alarm.seq <= after) this.send(alarm);
    const waiting = this.cursor !== null;
    this.cursor = after;
    if (!waiting) this.catchUp();
  }

  private catchUp(): void {
    const changes = this.alarms.changesAfter(this.cursor ?? 0, CATCH_UP_PAGE);
    for (const message of changes) if (this.filter.wants('alarm', message)) this.send(message);
    if (changes.length === CATCH_UP_PAGE) return this.catchUpLater(changes[changes.length - 1].seq);
    this.cursor = null;
    this.send({
      type: 'synced',
      seq: this.alarms.lastSeq,
      openAlarmIds: this.openAlarms().map(({ id }) => id),
    });
  }

  /** The ping goes to the back of the queue, so its callback says that the queue has drained. */
  private catchUpLater(cursor: number): void {
    this.cursor = cursor;
    this.socket.ping(undefined, false, (error) => {
      if (!error) setImmediate(() => this.socket.readyState === this.socket.OPEN && this.catchUp());
    });
  }

  private openAlarms(): AlarmMessage[] {
    return this.alarms.open().filter((alarm) => this.filter.wants('alarm', alarm));
  }

  private send(message: ServerMessage): void {
    this.socket.send(JSON.stringify(message));
  }
}
