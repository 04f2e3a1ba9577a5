import { join } from 'node:path';
import { Inject, Injectable, Logger, type OnApplicationBootstrap } from '@nestjs/common';
import { bedKey } from '@wardbeat/protocol';
import { Metrics } from '../../health/metrics';
import { OutputWatch } from '../../health/output-watch';
import { WEBHOOK, type WebhookSettings } from '../../settings/output-settings';
import type { AlarmMessage } from '../../store/alarm-store';
import { Relays } from '../relay/relays';
import { SetAsideFile } from '../set-aside-file';
import { webhookMessage, type WebhookMessage } from './webhook-message';
import { WebhookSender } from './webhook-sender';

/** Tells a pager or a chat of the alarms of the chosen priorities, in order for each bed. */
@Injectable()
export class WebhookOutput implements OnApplicationBootstrap {
  private readonly sender: WebhookSender;

  constructor(
    @Inject(WEBHOOK) private readonly settings: WebhookSettings,
    private readonly relays: Relays,
    private readonly outputs: OutputWatch,
    metrics: Metrics,
  ) {
    const setAside = new SetAsideFile(join(settings.dataDir, 'webhook-refused.txt'), new Logger('webhook'));
    this.sender = new WebhookSender(settings.url, settings.secret, setAside);
    metrics.add('webhook_refused_total', 'Messages that the webhook refused', () => setAside.count);
  }

  onApplicationBootstrap(): void {
    const relay = this.relays.sendAlarms({
      name: 'webhook',
      deliver: (alarms, stop) => this.sender.send(this.queueByBed(alarms), stop),
    });
    this.outputs.watch('the webhook', relay);
    this.outputs.watch('the webhook', this.sender.acceptance);
  }

  private queueByBed(alarms: AlarmMessage[]): WebhookMessage[][] {
    const queues = new Map<string, WebhookMessage[]>();
    for (const alarm of alarms) {
      const message = this.isWanted(alarm) && webhookMessage(alarm, this.settings.stationUrl);
      if (message) queues.set(bedKey(alarm), [...(queues.get(bedKey(alarm)) ?? []), message]);
    }
    return [...queues.values()];
  }

  /** A repeat that nobody answers, or that does not end, is news even to those who want no repeats. */
  private isWanted({ priority, repeat, escalated, reminders = 0 }: AlarmMessage): boolean {
    const { priorities, repeats } = this.settings;
    return priorities.includes(priority) && (repeats || !repeat || escalated || reminders > 0);
  }
}
