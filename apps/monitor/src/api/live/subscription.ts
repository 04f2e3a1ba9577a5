import {
  type BedAddress,
  bedKey,
  type ClientMessage,
  EVENT_TYPES,
  type EventType,
  InputError,
  type Subscription,
  SYSTEM_BED,
} from '@wardbeat/protocol';
import { z } from 'zod';
import { maySee, type Principal } from '../../access/principal';
import { nameSchema } from '../../settings/schema';
import { validate } from '../../settings/validate';
import type { Interest } from '../../signal/interest';

const MAX_NAMES = 1000;
const SIGNAL_TYPES: EventType[] = ['beat', 'rhythm', 'vitals', 'window'];

const bedKeys = z
  .array(z.string().regex(/^[\w-]{1,64}\/[\w-]{1,64}$/, 'must be a ward and bed, such as icu/3'))
  .max(MAX_NAMES);

const subscriptionSchema = z.strictObject({
  wards: z.array(nameSchema).max(MAX_NAMES).optional(),
  beds: bedKeys.optional(),
  types: z.array(z.enum(EVENT_TYPES)).optional(),
  watch: bedKeys.optional(),
  after: z.int().min(0).optional(),
});

const messageSchema = z.discriminatedUnion(
  'type',
  [
    subscriptionSchema.extend({ type: z.literal('subscribe') }),
    z.strictObject({ type: z.literal('watch'), beds: bedKeys }),
  ],
  'must be "subscribe" or "watch"',
);

export function subscriptionOfQuery(query: URLSearchParams): Subscription {
  const fields = [...query].map(([name, text]) => [
    name,
    name === 'after' ? Number(text) : text.split(',').filter(Boolean),
  ]);
  return validate(subscriptionSchema, Object.fromEntries(fields));
}

export function parseClientMessage(text: string): ClientMessage {
  let message: unknown;
  try {
    message = JSON.parse(text);
  } catch {
    throw new InputError('A message must be JSON.');
  }
  return validate(messageSchema, message, (path) => path || 'the message');
}

/** Which events a client gets: those that it asked for and may see. */
export class EventFilter {
  private readonly wards: Set<string>;
  private readonly beds: Set<string>;
  private readonly types: Set<EventType>;
  private readonly watched: Set<string>;

  constructor(
    private readonly principal: Principal,
    readonly subscription: Subscription,
  ) {
    this.wards = new Set(subscription.wards);
    this.beds = new Set(subscription.beds);
    this.types = new Set(subscription.types ?? ['alarm']);
    this.watched = new Set(subscription.watch);
    const named = [...this.wards, ...this.beds, ...this.watched].map((name) => name.split('/')[0]);
    const forbidden = named.find((ward) => !maySee(principal, ward));
    if (forbidden) throw new InputError(`You have no access to the ward ${forbidden}.`);
  }

  /** The beds whose signal it may want. */
  get interest(): Interest {
    const { wards, beds, types, watched } = this;
    const chosen = wards.size + beds.size === 0 ? ['*'] : [...beds, ...[...wards].map((ward) => `${ward}/*`)];
    return {
      events: new Set([...watched, ...(SIGNAL_TYPES.some((type) => types.has(type)) ? chosen : [])]),
      waveform: new Set([...watched, ...(types.has('waveform') ? beds : [])]),
    };
  }

  /** A quick test before a segment is unpacked. */
  wantsEventsOf(address: BedAddress, key: string): boolean {
    return SIGNAL_TYPES.some((type) => this.wants(type, address, key));
  }

  wants(type: EventType, address: BedAddress, key = bedKey(address)): boolean {
    if (type !== 'alarm' && type !== 'bed' && this.watched.has(key)) return true;
    if (!this.types.has(type)) return false;
    if (this.beds.has(key) || address.ward === SYSTEM_BED.ward) return true;
    if (type === 'waveform') return false;
    const everyBed = this.wards.size === 0 && this.beds.size === 0;
    return everyBed ? maySee(this.principal, address.ward) : this.wards.has(address.ward);
  }
}
