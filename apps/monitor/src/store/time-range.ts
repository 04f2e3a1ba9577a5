/** `from` is included and `to` is not. */
export interface TimeRange {
  from: number;
  to: number;
  order?: 'asc' | 'desc';
}

export function direction({ order }: Pick<TimeRange, 'order'>): 'ASC' | 'DESC' {
  return order === 'desc' ? 'DESC' : 'ASC';
}
