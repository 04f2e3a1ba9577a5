import { once } from 'node:events';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { bedTopic } from '@wardbeat/protocol';
import { MqttLink } from '../devices/mqtt-link';
import type { AlarmMessage } from '../store/alarm-store';
import { Relays } from './relay/relays';
import { withDeadline } from './with-deadline';

const ANSWER_TIMEOUT_MS = 30_000;

/** Publishes each change of an alarm to `ecg/<ward>/<bed>/alarms`, as the same JSON that /ws sends. */
@Injectable()
export class MqttAlarms implements OnApplicationBootstrap {
  constructor(
    private readonly link: MqttLink,
    private readonly relays: Relays,
  ) {}

  onApplicationBootstrap(): void {
    this.relays.sendAlarms({
      name: 'mqtt',
      deliver: (alarms, stop) =>
        withDeadline(ANSWER_TIMEOUT_MS, stop, (signal) => this.publish(alarms, signal)),
    });
  }

  private async publish(alarms: AlarmMessage[], signal: AbortSignal): Promise<void> {
    const published = alarms.map((alarm) =>
      this.link.publish(bedTopic(alarm, 'alarms'), JSON.stringify(alarm)),
    );
    await Promise.race([Promise.all(published), once(signal, 'abort')]);
    signal.throwIfAborted();
  }
}
