import { InputError, type Page } from '@wardbeat/protocol';
import { z } from 'zod';
import { LAST_DATE_MS } from '../../store/time-range';

const DEFAULT_PAGE_ITEMS = 1000;
/** A larger `limit` is not an error: the page is cut here, and `next` leads to the rest. */
const MAX_PAGE_ITEMS = 10_000;

/** Epoch milliseconds or ISO 8601, which is UTC unless it says otherwise. */
export const timeSchema = z
  .string()
  .transform(parseTime)
  .refine((ms) => Math.abs(ms) <= LAST_DATE_MS, 'must be epoch milliseconds or an ISO 8601 time')
  .describe('Epoch milliseconds or ISO 8601');

export const staySchema = z.coerce.number().int().min(0).describe('An earlier stay in the bed');

export const stayQuery = z.strictObject({ stay: staySchema.optional() });
export type StayQuery = z.output<typeof stayQuery>;

/** The query of a list: `PageQuery`, and the route's own filters. */
export function pageQuery<Filters extends z.ZodRawShape>(
  order: 'asc' | 'desc',
  filters: Filters,
): PageQuerySchema<Filters> {
  const schema: z.ZodType = z.strictObject({ ...pageFields(order), ...filters });
  return (schema as PageQuerySchema<Filters>).refine(({ from, to }) => from <= to, {
    path: ['from'],
    message: 'must not be after "to"',
  });
}

export interface PageRequest {
  from: number;
  to: number;
  limit: number;
  order: 'asc' | 'desc';
  cursor?: string;
}

type PageQuerySchema<Filters extends z.ZodRawShape> = z.ZodType<PageRequest & z.output<z.ZodObject<Filters>>>;

function pageFields(order: PageRequest['order']): z.ZodRawShape {
  const limit = z.coerce.number().int().min(1).default(DEFAULT_PAGE_ITEMS);
  return {
    from: timeSchema.default(0),
    to: timeSchema.default(LAST_DATE_MS),
    limit: limit.transform((items) => Math.min(items, MAX_PAGE_ITEMS)),
    order: z.enum(['asc', 'desc']).default(order),
    cursor: z.string().optional().describe('The `next` of the page before'),
  };
}

/** Cuts a page from a list that may go on. `next` is made from the page's last item and the one after it. */
export function pageOf<Item>(
  items: Iterable<Item>,
  limit: number,
  position: (last: Item, following: Item) => unknown,
): Page<Item> {
  const page: Item[] = [];
  for (const item of items) {
    if (page.length === limit) return { items: page, next: writeCursor(position(page[limit - 1], item)) };
    page.push(item);
  }
  return { items: page, next: null };
}

/** A page of a whole list that is in order of time. */
export function pageOfSorted<Item>(
  items: readonly Item[],
  query: PageRequest,
  timeOf: (item: Item) => number,
): Page<Item> {
  const within = items.filter((item) => timeOf(item) >= query.from && timeOf(item) < query.to);
  const start = readCursor(query, z.number().int().min(0)) ?? 0;
  return pageOf(
    (query.order === 'desc' ? within.reverse() : within).slice(start),
    query.limit,
    () => start + query.limit,
  );
}

export function writeCursor(position: unknown): string {
  return Buffer.from(JSON.stringify(position)).toString('base64url');
}

export function readCursor<Position>(
  { cursor }: PageRequest,
  schema: z.ZodType<Position>,
): Position | undefined {
  if (cursor === undefined) return undefined;
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new InputError('cursor must be the "next" of an earlier page of this list');
  }
}

function parseTime(text: string): number {
  if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  if (!/^\d{4}-\d\d-\d\d(T|$)/.test(text)) return NaN;
  // A "+" that was not escaped in the address arrives as a space.
  const iso = text.replace(' ', '+');
  return Date.parse(/T[\d:.]+$/.test(iso) ? `${iso}Z` : iso);
}
