import { escape } from '@influxdata/influxdb-client';

/** A field that is null, undefined or not finite is left out: line protocol cannot say "unknown". */
export type Fields = Record<string, number | string | boolean | null | undefined>;

/** Parsers disagree on a line break inside quotes, so none is sent. */
const CONTROL_CHARACTERS = /\p{Cc}/gu;

/** A measurement with its tags. InfluxDB is fastest when the tags come in alphabetical order. */
export function formatSeries(measurement: string, tags: Record<string, string> = {}): string {
  let series = escape.measurement(measurement);
  for (const name in tags) series += `,${name}=${escape.tag(tags[name])}`;
  return series;
}

/**
 * One point in InfluxDB's line protocol. Every number is a float, so a field never changes its type.
 *
 *     formatPoint('beats,bed=3', { class: 'V', rr: 0.54 }, 1766224800000)
 *     // beats,bed=3 class="V",rr=0.54 1766224800000
 */
export function formatPoint(series: string, fields: Fields, timestamp: number | string): string {
  let text = '';
  for (const name in fields) {
    const value = fields[name];
    if (typeof value === 'string') {
      text += `,${name}=${escape.quoted(value.replace(CONTROL_CHARACTERS, ' '))}`;
    } else if (typeof value === 'boolean' || Number.isFinite(value)) {
      text += `,${name}=${value}`;
    }
  }
  // Joining makes one string. A template would keep all the pieces alive for as long as the line waits.
  return [series, text.slice(1), timestamp].join(' ');
}
