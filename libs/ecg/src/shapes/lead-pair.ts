import type { Channel } from '../signal/channel';

/** The leads that a beat is read from. With a single lead, `second` is `first` again. */
export interface LeadPair {
  readonly first: Channel;
  readonly second: Channel;
  /** The first lead's part of the trust: about a half for equal leads, 1 for a single one. */
  readonly firstShare: number;
}

export function firstShareOf(first: Channel, second: Channel): number {
  const total = first.weight + second.weight;
  return first === second || total === 0 ? 1 : first.weight / total;
}

/** Of the one or two chosen leads. */
export function pairOf(leads: readonly Channel[]): LeadPair {
  const [first, second = first] = leads;
  return { first, second, firstShare: firstShareOf(first, second) };
}

/** The mean of a value on the two leads, by their trust. */
export function weigh({ firstShare }: LeadPair, onFirst: number, onSecond: number): number {
  return firstShare * onFirst + (1 - firstShare) * onSecond;
}
