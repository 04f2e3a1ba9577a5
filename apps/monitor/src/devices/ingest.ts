import { Inject, Injectable } from '@nestjs/common';
import { FrameRouter, type Route } from '@wardbeat/devices';
import { checkSize, FrameError, NAME_RULE, SYSTEM_BED } from '@wardbeat/protocol';
import { Hosting } from '../analysis/hosting';
import { RejectedFrameLog } from '../analysis/rejected-frame-log';
import { SETTINGS, type Settings } from '../settings/schema';
import { BedRegistry } from '../ward/beds/bed-registry';
import { IgnoredFrames } from '../ward/beds/ignored-frames';
import { FrameSource } from './frame-source';

/** Takes each message from the frame source to its bed. Decoding is left to the bed's shard. */
@Injectable()
export class Ingest {
  frameCount = 0;
  private readonly router: FrameRouter;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    private readonly source: FrameSource,
    private readonly hosting: Hosting,
    private readonly beds: BedRegistry,
    private readonly ignored: IgnoredFrames,
    private readonly rejected: RejectedFrameLog,
  ) {
    this.router = new FrameRouter(settings.profiles);
  }

  async start(): Promise<void> {
    await this.hosting.start();
    await this.source.start(this.router.topicFilters, (topic, payload, arrivalMs) =>
      this.receive(topic, payload, arrivalMs),
    );
  }

  /** Resolves when all that was received is in the journal. */
  async stop(): Promise<void> {
    await this.source.stop();
    await this.hosting.stop();
  }

  private receive(topic: string, payload: Uint8Array, arrivalMs: number): void {
    const route = this.router.route(topic);
    try {
      if (!route) throw new FrameError('bad-topic', `a ward's or bed's name must be ${NAME_RULE}`);
      if (route.channel === 'samples') this.frameCount++;
      checkSize(payload);
      if (this.hosting.forward(route, topic, payload, arrivalMs)) return;
      if (route.channel !== 'samples') return;
      if (this.beds.find(route)) this.ignored.note(route, arrivalMs);
      else this.receiveFirst(route, topic, payload, arrivalMs);
    } catch (error) {
      if (!(error instanceof FrameError)) throw error;
      this.rejected.add({ topic, address: route, cause: error.cause, message: error.message, count: 1 });
    }
  }

  /** Only a valid frame makes a bed, or stray messages would fill the station with silent ones. */
  private receiveFirst(route: Route, topic: string, payload: Uint8Array, arrivalMs: number): void {
    if (route.ward === SYSTEM_BED.ward)
      throw new FrameError('bad-topic', `the ward ${route.ward} is reserved`);
    this.router.decode(route, payload);
    const maxBeds = this.settings.max.beds;
    if (this.beds.count >= maxBeds) {
      const message = `the monitor has ${maxBeds} beds, which is the setting max.beds`;
      return this.rejected.add({ topic, address: route, cause: 'too-many-beds', message, count: 1 });
    }
    this.hosting.startNewBed(route, arrivalMs);
    this.hosting.forward(route, topic, payload, arrivalMs);
  }
}
