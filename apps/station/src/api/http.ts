import { signal } from '@preact/signals';
import type { ApiError, Page } from '@wardbeat/protocol';

const TIMEOUT_MS = 15_000;
const UNAUTHORIZED = 401;

/** The monitor refused a request for want of a login. */
export const needsLogin = signal(false);

/** The query string of the values that are set, with its question mark. */
export function queryString(query: object): string {
  const entries = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return entries.length === 0 ? '' : `?${new URLSearchParams(entries)}`;
}

export function apiUrl(path: string, query: object = {}): string {
  return `api/v1${path}${queryString(query)}`;
}

export async function fetchOrExplain(url: string, options: RequestInit = {}): Promise<Response> {
  const response = await fetch(url, options).catch(() => {
    throw new Error('The monitor does not answer.');
  });
  if (response.ok) return response;
  if (response.status === UNAUTHORIZED) needsLogin.value = true;
  const problem: Partial<ApiError> = await response.json().catch(() => ({}));
  throw new Error(problem.message ?? `The monitor answered ${response.status}.`);
}

async function request<Answer>(url: string, options: RequestInit, timeoutMs = TIMEOUT_MS): Promise<Answer> {
  const response = await fetchOrExplain(url, { ...options, signal: AbortSignal.timeout(timeoutMs) });
  return JSON.parse((await response.text()) || 'null');
}

export function get<Answer>(path: string, query?: object): Promise<Answer> {
  return request(apiUrl(path, query), { cache: 'no-store' });
}

export function send<Answer>(
  method: 'POST' | 'PUT' | 'DELETE',
  path: string,
  body = {},
  timeoutMs?: number,
): Promise<Answer> {
  const headers = { 'content-type': 'application/json' };
  return request(apiUrl(path), { method, headers, body: JSON.stringify(body) }, timeoutMs);
}

const PAGE_SIZE = 10_000;

/** Every item of a list, from all its pages. */
export async function getAll<Item>(path: string, query: object = {}): Promise<Item[]> {
  const items: Item[] = [];
  let cursor: string | undefined;
  do {
    const page = await get<Page<Item>>(path, { ...query, limit: PAGE_SIZE, cursor });
    items.push(...page.items);
    cursor = page.next ?? undefined;
  } while (cursor);
  return items;
}
