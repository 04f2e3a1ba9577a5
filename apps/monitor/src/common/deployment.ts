import type { DynamicModule, Type } from '@nestjs/common';

/** All that differs between a single machine and an instance of a cluster. */
export interface Deployment {
  /** Exports a `Journal`, a `Leadership` and `Deliveries`. */
  readonly coordination: Type | DynamicModule;
  /** Exports a `SignalHome`. */
  readonly signalHome: Type | DynamicModule;
  /** Exports an `MqttLink`, and the `Hosting` of the beds whose frames come through it. */
  intake(modules: Record<'analysis' | 'signal' | 'ward', DynamicModule>): DynamicModule;
}
