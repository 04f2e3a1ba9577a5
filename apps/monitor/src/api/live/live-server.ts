import { type IncomingMessage, type Server, STATUS_CODES } from 'node:http';
import type { Duplex } from 'node:stream';
import {
  Inject,
  Injectable,
  NotFoundException,
  type OnModuleInit,
  ServiceUnavailableException,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { bedKey, type BedEvent, type Heartbeat } from '@wardbeat/protocol';
import { WebSocketServer } from 'ws';
import { Gatekeeper } from '../../access/principal';
import { PeriodicTask } from '../../common/periodic-task';
import { Metrics } from '../../health/metrics';
import { SETTINGS, type Settings } from '../../settings/schema';
import { LiveSignal } from '../../signal/live-signal';
import type { AlarmMessage } from '../../store/alarm-store';
import { liveEvents, liveWaveform, type Segment } from '../../store/segments/segment';
import type { BedRecord, CareScope } from '../../store/ward-store';
import { AlarmBook } from '../../ward/alarms/alarm-book';
import { BedRegistry } from '../../ward/beds/bed-registry';
import { EventBus } from '../../ward/journal/event-bus';
import { Journal, OUT_OF_STEP } from '../../ward/journal/journal';
import { toApiError } from '../http/error.filter';
import { LiveClient } from './live-client';
import { EventFilter, subscriptionOfQuery } from './subscription';

const MAX_MESSAGE_BYTES = 256 * 1024;
const GOING_AWAY = 1001;
const TRY_AGAIN_LATER = 1013;
const CLOSE_MS = 1000;

/** The WebSocket /ws. Each event is turned into JSON once, and only if some client wants it. */
@Injectable()
export class LiveServer extends PeriodicTask implements OnModuleInit {
  private readonly sockets = new WebSocketServer({ noServer: true, maxPayload: MAX_MESSAGE_BYTES });
  private readonly clients = new Set<LiveClient>();
  /** Each bed's `alarmsOff` in its latest event. */
  private readonly toldAlarmsOff = new Map<string, string>();
  private shedMessages = 0;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly gatekeeper: Gatekeeper,
    private readonly alarms: AlarmBook,
    private readonly beds: BedRegistry,
    private readonly journal: Journal,
    private readonly http: HttpAdapterHost,
    private readonly live: LiveSignal,
    bus: EventBus,
    metrics: Metrics,
  ) {
    super();
    bus.alarms$.subscribe((message) => this.sendAlarm(message));
    bus.beds$.subscribe(({ record }) => this.sendBed(record));
    bus.care$.subscribe((scope) => this.sendSwitchedBeds(scope));
    live.segments$.subscribe((segment) => this.sendSegment(segment));
    metrics.add('websocket_clients', 'Connections to /ws', () => this.clients.size);
    metrics.add('websocket_shed_total', 'Messages not sent to slow clients', () => this.shedMessages);
  }

  onModuleInit(): void {
    const server = this.http.httpAdapter.getHttpServer() as Server;
    server.on('upgrade', (request, socket, head) => void this.upgrade(request, socket, head));
  }

  override async onModuleDestroy(): Promise<void> {
    await super.onModuleDestroy();
    const cutOff = setTimeout(() => this.sockets.clients.forEach((socket) => socket.terminate()), CLOSE_MS);
    for (const socket of this.sockets.clients) socket.close(GOING_AWAY, 'The monitor is stopping.');
    await new Promise((closed) => this.sockets.close(closed));
    clearTimeout(cutOff);
  }

  protected run(nowMs: number): void {
    if (!this.journal.isCurrent)
      return this.sockets.clients.forEach((socket) => socket.close(TRY_AGAIN_LATER, OUT_OF_STEP));
    const text = JSON.stringify({ type: 'heartbeat', t: nowMs } satisfies Heartbeat);
    for (const client of this.clients) client.heartbeat(text);
  }

  private async upgrade(request: IncomingMessage, stream: Duplex, head: Buffer): Promise<void> {
    stream.on('error', () => stream.destroy());
    try {
      const [path, query] = (request.url ?? '').split('?');
      if (path !== '/ws') throw new NotFoundException('The WebSocket is at /ws.');
      if (!this.journal.isCurrent) throw new ServiceUnavailableException(OUT_OF_STEP);
      this.gatekeeper.screen(request);
      const principal = await this.gatekeeper.identify(request);
      const filter = new EventFilter(principal, subscriptionOfQuery(new URLSearchParams(query)));
      if (this.clients.size >= this.settings.max.webSockets) {
        throw new ServiceUnavailableException(
          `There are ${this.clients.size} clients, which is max.webSockets.`,
        );
      }
      this.sockets.handleUpgrade(request, stream, head, (socket) => {
        const client = new LiveClient(socket, principal, this.alarms, this.live, filter);
        this.clients.add(client);
        socket.on('error', () => socket.terminate()).on('close', () => this.clients.delete(client));
      });
    } catch (error) {
      refuse(stream, error);
    }
  }

  private sendAlarm(message: AlarmMessage): void {
    const text = JSON.stringify(message);
    for (const client of this.clients) client.offerAlarm(message, text);
  }

  /** A change of limits, be it the ward's, changes a bed if it switches one of its alarms on or off. */
  private sendSwitchedBeds({ ward, bed }: CareScope): void {
    const candidates = bed === undefined ? this.beds.all() : [this.beds.find({ ward, bed })?.record];
    for (const record of candidates) {
      if (record?.ward !== ward) continue;
      const { alarmsOff } = this.beds.describe(record);
      if (String(alarmsOff) !== this.toldAlarmsOff.get(bedKey(record))) this.sendBed(record);
    }
  }

  private sendBed(record: BedRecord): void {
    const event: BedEvent = {
      type: 'bed',
      ...this.beds.describe(record),
      removed: record.removed || undefined,
    };
    this.toldAlarmsOff.set(bedKey(record), String(event.alarmsOff));
    const text = JSON.stringify(event);
    for (const client of this.clients) client.offerBed(event, text);
  }

  private sendSegment(segment: Segment): void {
    const key = bedKey(segment);
    let waveform: string[] | undefined;
    let events: ReturnType<typeof liveEvents> | undefined;
    const eventTexts: string[] = [];
    for (const client of this.clients) {
      if (segment.waveform && client.filter.wants('waveform', segment, key)) {
        if (client.hasRoomFor('waveform')) {
          waveform ??= liveWaveform(segment).map((event) => JSON.stringify(event));
          for (const text of waveform) client.offer(text, 'waveform');
        } else {
          this.shedMessages++;
        }
      }
      if (!client.filter.wantsEventsOf(segment, key)) continue;
      (events ??= liveEvents(segment)).forEach((event, index) => {
        if (!client.filter.wants(event.type, segment, key)) return;
        if (!client.offer((eventTexts[index] ??= JSON.stringify(event)), 'events')) this.shedMessages++;
      });
    }
  }
}

function refuse(stream: Duplex, error: unknown): void {
  const answer = toApiError(error);
  const status = `HTTP/1.1 ${answer.statusCode} ${STATUS_CODES[answer.statusCode]}`;
  const headers = 'Connection: close\r\nContent-Type: application/json';
  stream.end(`${status}\r\n${headers}\r\n\r\n${JSON.stringify(answer)}`, () => stream.destroy());
}
