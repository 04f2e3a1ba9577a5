import type { IncomingMessage } from 'node:http';
import type { Settings } from '../../settings/schema';
import { lockedDoors } from '../exposure';
import { demandLocal } from '../local-gatekeeper';

/**
 * The checks of `/ws`, for MQTT over WebSocket. Any page that is open on this machine could otherwise feed a bed
 * or read it. Programs send no Origin, or the broker's own.
 */
export function screenMqttUpgrade(request: IncomingMessage, settings: Settings): void {
  if (!lockedDoors(settings).includes('mqtt')) demandLocal(request);
  const { origin, host = '' } = request.headers;
  const { http, mqtt, stationUrl } = settings;
  const station = stationUrl ?? `${http.tls ? 'https' : 'http'}://${host.replace(/:\d+$/, '')}:${http.port}`;
  const allowed = [`http://${host}`, `https://${host}`, station, ...mqtt.origins]
    .filter((url) => URL.canParse(url))
    .map((url) => new URL(url).origin);
  if (origin !== undefined && !allowed.includes(origin)) {
    throw new Error('it is a page of another Origin. To let one in, list it in mqtt.origins.');
  }
}
