/**
 * Halves vfdb, cudb, the resting strips and the two challenge sets by the number in a record's name: those
 * that leave 2 or 3 when divided by four are for development, and the rest are held out. Parity would not do,
 * as many copies of these sets hold every other record.
 */
export function isDevelopmentRecord(name: string): boolean {
  return Number(/\d+/.exec(name)?.[0]) % 4 >= 2;
}

/** The three ways to report a set, the one to quote first. */
export function splitParts<Item extends { record: string }>(items: Item[]): [part: string, items: Item[]][] {
  return [
    ['heldOut', items.filter(({ record }) => !isDevelopmentRecord(record))],
    ['development', items.filter(({ record }) => isDevelopmentRecord(record))],
    ['all', items],
  ];
}

export const PART_TITLES: Record<string, string> = {
  heldOut: 'Held out',
  development: 'Development',
  all: 'All',
};
