import {
  type BedAddress,
  type BedChannel,
  decodeFrame,
  everyBedTopic,
  type Frame,
  NAME_PATTERN,
  parseBedTopic,
} from '@wardbeat/protocol';
import { decodePayload } from './payload-format';
import type { DeviceProfile } from './profile-schema';
import { TopicPattern } from './topic-pattern';

/** Where a message belongs. It is plain data, so that it can travel to a worker with the payload. */
export interface Route extends BedAddress {
  readonly channel: BedChannel;
  /** The index of the profile that reads the payload; absent for a standard frame. */
  readonly profile?: number;
}

/** Finds the bed of a topic and the frame in a payload, for standard devices and for those with a profile. */
export class FrameRouter {
  private readonly patterns: readonly TopicPattern[];

  constructor(private readonly profiles: readonly DeviceProfile[]) {
    this.patterns = profiles.map(({ topic }) => new TopicPattern(topic));
  }

  /** What to subscribe to. A filter that another covers is left out, or a broker might deliver twice. */
  get topicFilters(): string[] {
    const all = [
      everyBedTopic('samples'),
      everyBedTopic('status'),
      ...this.patterns.map(({ filter }) => filter),
    ];
    const distinct = [...new Set(all)];
    return distinct.filter(
      (filter) => !distinct.some((other) => other !== filter && new TopicPattern(other).match(filter)),
    );
  }

  /** Whether some topic matches both this MQTT filter and one of `topicFilters`. */
  mayMatch(filter: string): boolean {
    return this.topicFilters.some((own) => new TopicPattern(own).overlaps(filter));
  }

  /** Null when the topic names no allowed ward and bed. The first profile that matches wins. */
  route(topic: string): Route | null {
    const standard = parseBedTopic(topic);
    if (standard && standard.channel !== 'samples') return standard;
    for (const [profile, pattern] of this.patterns.entries()) {
      const levels = pattern.match(topic);
      const address = levels && addressOf(levels, this.profiles[profile]);
      if (address) return { ...address, channel: 'samples', profile };
    }
    return standard;
  }

  /** Throws a `FrameError` for a payload that holds no frame. */
  decode({ profile }: Pick<Route, 'profile'>, payload: Uint8Array): Frame {
    return profile === undefined ? decodeFrame(payload) : decodePayload(payload, this.profiles[profile]);
  }
}

function addressOf(levels: Partial<BedAddress>, profile: DeviceProfile): BedAddress | null {
  const { ward = profile.ward ?? '', bed: level = profile.bed ?? '' } = levels;
  const { beds = {} } = profile;
  const bed = Object.hasOwn(beds, level) ? beds[level] : level;
  return NAME_PATTERN.test(ward) && NAME_PATTERN.test(bed) ? { ward, bed } : null;
}
