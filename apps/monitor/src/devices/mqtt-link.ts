import { FrameSource } from './frame-source';

/** The monitor's connection to MQTT: the embedded broker, or an outside one. */
export abstract class MqttLink extends FrameSource {
  /** Where devices connect. It holds no credentials. */
  abstract readonly url: string;

  /** At QoS 1. Rejects at once while not `connected`: nothing is queued. */
  abstract publish(topic: string, payload: string): Promise<void>;
}
