import type { Subscription } from '@nats-io/transport-node';
import { Injectable } from '@nestjs/common';
import type { Interest } from '../../signal/interest';
import { LiveSignal } from '../../signal/live-signal';
import type { Reading, Segment } from '../../store/segments/segment';
import { Nats } from '../nats/nats';
import { LIVE_SUBJECT, READINGS_SUBJECT } from '../nats/subjects';
import { seal, unseal } from './envelope';

/**
 * Carries the live signal from its owner to the instances where it is watched, and readings to all. NATS drops a
 * segment that nobody has subscribed to, and keeps none.
 */
@Injectable()
export class LiveExchange {
  private readonly subscriptions = new Map<string, Subscription>();

  constructor(
    private readonly nats: Nats,
    private readonly live: LiveSignal,
  ) {
    this.listen<{ readings: Reading[] }>(READINGS_SUBJECT, ({ readings }) => live.tellReadings(readings));
    live.interest$.subscribe((interest) => this.follow(interest));
  }

  tell(segments: Segment[], readings: Reading[]): void {
    const { connection } = this.nats;
    if (readings.length > 0) connection.publish(READINGS_SUBJECT, seal({ readings }));
    for (const { ward, bed, stay, endMs, beatCount, events, waveform } of segments) {
      const message = seal({ ward, bed, stay, endMs, beatCount, events }, waveform ?? new Uint8Array());
      if (message.length <= (connection.info?.max_payload ?? 0))
        connection.publish(`${LIVE_SUBJECT}.${ward}.${bed}`, message);
    }
  }

  private follow({ events, waveform }: Interest): void {
    if (this.nats.connection.isClosed()) return;
    const all = new Set([...events, ...waveform]);
    // A bed under two subscriptions would come twice.
    const isCovered = (pattern: string): boolean =>
      !pattern.endsWith('*') && all.has(`${pattern.split('/')[0]}/*`);
    const patterns = all.has('*') ? ['*/*'] : [...all].filter((pattern) => !isCovered(pattern));
    const subjects = new Set(patterns.map((pattern) => `${LIVE_SUBJECT}.${pattern.replace('/', '.')}`));
    for (const [subject, subscription] of this.subscriptions) {
      if (subjects.delete(subject)) continue;
      // What is on its way still arrives.
      subscription.drain().catch(() => undefined);
      this.subscriptions.delete(subject);
    }
    for (const subject of subjects) {
      const subscription = this.listen<Segment>(subject, (head, body) =>
        this.live.tellSegment({ ...head, waveform: body.length > 0 ? body : null }),
      );
      this.subscriptions.set(subject, subscription);
    }
  }

  private listen<Head>(subject: string, take: (head: Head, body: Uint8Array) => void): Subscription {
    return this.nats.connection.subscribe(subject, {
      callback: (error, { data }) => {
        if (error) return;
        const { head, body } = unseal<Head>(data);
        take(head, body);
      },
    });
  }
}
