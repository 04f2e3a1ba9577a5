import type { Bed } from '@wardbeat/protocol';
import type { Heading } from '@wardbeat/report';

export function headingOf({ ward, bed, label }: Bed, title: string, date: string): Heading {
  const place = `${ward} ${bed}`;
  return { title, date, name: label || place, details: label ? place : '' };
}
