import type { Alarm, AlarmQuery, BedAddress, StayAddress } from '@wardbeat/protocol';
import { queryString } from '../api/http';

const FILTER_NAMES = ['ward', 'bed', 'kind', 'priority', 'state', 'verdict'] as const;

export type AlarmFilter = Pick<AlarmQuery, (typeof FILTER_NAMES)[number]>;

export type Route =
  | { view: 'ward'; ward?: string }
  | ({ view: 'bed'; atMs?: number } & BedAddress)
  | ({ view: 'report'; stay?: number } & BedAddress)
  | ({ view: 'stay'; atMs?: number } & StayAddress)
  | ({ view: 'strip'; id: string } & StayAddress)
  | { view: 'stays' }
  | { view: 'alarms'; id?: Alarm['id']; filter: AlarmFilter }
  | { view: 'log' };

function decode(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Anything unknown leads to the ward, where no alarm is out of sight. */
export function parseRoute(hash: string): Route {
  const [path, search] = hash.replace(/^#\/?/, '').split('?');
  const [view, first, second, third, fourth] = path.split('/').map(decode);
  const query = new URLSearchParams(search);
  const address = { ward: first, bed: second };
  const atMs = Number(query.get('at')) || undefined;
  const stay = /^\d+$/.test(third) ? Number(third) : undefined;
  if (view === 'bed' && second) return { view, ...address, atMs };
  if (view === 'report' && second) return { view, ...address, stay };
  if (view === 'stay' && stay !== undefined) return { view, ...address, stay, atMs };
  if (view === 'strip' && stay !== undefined && fourth) return { view, ...address, stay, id: fourth };
  if (view === 'log' || view === 'stays') return { view };
  if (view === 'alarms') {
    const chosen = FILTER_NAMES.filter((name) => query.get(name)).map((name) => [name, query.get(name)]);
    return { view, id: first || undefined, filter: Object.fromEntries(chosen) };
  }
  return { view: 'ward', ward: (view === 'ward' && first) || undefined };
}

function hashOf(parts: (string | number | undefined)[], query: object = {}): string {
  const path = parts.flatMap((part) => (part === undefined ? [] : encodeURIComponent(part))).join('/');
  return `#/${path}${queryString(query)}`;
}

export const linkTo = {
  ward: (ward?: string) => hashOf(['ward', ward]),
  bed: ({ ward, bed }: BedAddress, atMs?: number) => hashOf(['bed', ward, bed], { at: atMs }),
  stays: () => hashOf(['stays']),
  stay: ({ ward, bed, stay }: StayAddress, atMs?: number) => hashOf(['stay', ward, bed, stay], { at: atMs }),
  report: ({ ward, bed, stay }: StayAddress) => hashOf(['report', ward, bed, stay]),
  strip: ({ ward, bed, stay }: StayAddress, id: string) => hashOf(['strip', ward, bed, stay, id]),
  alarms: (filter: AlarmFilter = {}, id?: string) => hashOf(['alarms', id], filter),
  log: () => hashOf(['log']),
};
