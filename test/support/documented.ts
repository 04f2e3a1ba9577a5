import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { root } from './availability';

/** The cells of the table row of a page that starts with `name`, without that first one. */
export function documented(page, name) {
  const lines = readFileSync(join(root, page), 'utf8').split('\n');
  const rows = lines.map((line) => line.split('|').map((cell) => cell.trim()));
  const row = rows.find((cells) => cells[1] === name);
  if (!row) throw new Error(`${page} has no row "${name}"`);
  return row.slice(2, -1);
}

const atPrecisionOf = (cell, value) => Number(value.toFixed(cell.split('.')[1]?.length ?? 0));

/** These compare at the precision of the page. */
export function expectAtLeast(value, cell, name) {
  expect.soft(atPrecisionOf(cell, value), name).toBeGreaterThanOrEqual(Number(cell));
}

export function expectAtMost(value, cell, name) {
  expect.soft(atPrecisionOf(cell, value), name).toBeLessThanOrEqual(Number(cell));
}
