/** `from` is included and `to` is not. */
export interface TimeRange {
  from: number;
  to: number;
  order?: 'asc' | 'desc';
}

export function direction({ order }: Pick<TimeRange, 'order'>): 'ASC' | 'DESC' {
  return order === 'desc' ? 'DESC' : 'ASC';
}

export const LAST_DATE_MS = 8.64e15;

export const NEWEST_FIRST: TimeRange = { from: 0, to: LAST_DATE_MS, order: 'desc' };
