import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { InfluxDatabase } from '../../apps/monitor/src/outputs/influx/influx-database';
import { bedPoint } from '../../apps/monitor/src/outputs/influx/points';
import { missing } from '../support/availability';
import { startInflux } from '../support/influx';
import { startReceiver } from '../support/receiver';

const { signal } = new AbortController();

describe.skipIf(missing({ programs: ['influxd'] }))('InfluxDB 1.x', () => {
  let influx;
  beforeAll(async () => void (influx = await startInflux()));

  test('any label comes back as the same text, and makes no other point', async () => {
    const pieces = [
      '"',
      '\\',
      ',',
      ' ',
      '=',
      '\n',
      '\r',
      "'",
      '#',
      'é',
      '🫀',
      '<b>',
      '$ward',
      'other x=1 1',
      'a',
    ];
    const labels = fc.sample(fc.string({ unit: fc.constantFrom(...pieces) }), 500);
    const bed: any = { ward: 'icu', bed: '1', state: 'monitoring', stay: 0 };
    const lines = labels.map((label, t) => bedPoint({ ...bed, label }, true, t));

    expect(await new InfluxDatabase(influx).write(lines, signal)).toBeNull();
    const rows = await influx.query('SELECT * FROM beds');
    expect(rows.map(({ label }) => label)).toEqual(labels.map((label) => label.replace(/[\n\r]/g, ' ')));
    expect(await influx.query('SHOW SERIES')).toEqual([{ key: 'beds,bed=1,ward=icu' }]);
  });

  test('a missing database is created', async () => {
    const database = new InfluxDatabase({ url: influx.url, database: 'new "one"' });
    expect(await database.write(['m x=7 1'], signal)).toBeNull();
    expect(await database.query('SELECT last(x) FROM m', signal)).toEqual([[expect.anything(), 7]]);
  });

  test('a conflict of types is a refusal, with its reason', async () => {
    const database = new InfluxDatabase(influx);
    await database.write(['typed x=1 1'], signal);
    expect(await database.write(['typed x="one" 2'], signal)).toMatch(/field type conflict.* dropped=1$/);
  });
});

describe('the requests that InfluxDB 2.x and 3 document', () => {
  test.each([
    [{ org: 'a b', token: 't' }, '/api/v2/write?org=a+b&bucket=db&precision=ms', 'Token t'],
    [{ token: 't' }, '/write?db=db&precision=ms', 'Token t'],
    [{ username: 'u', password: 'p' }, '/write?db=db&precision=ms', `Basic ${btoa('u:p')}`],
  ])('%j', async (settings, path, authorization) => {
    const { url, requests } = await startReceiver();
    await new InfluxDatabase({ url, database: 'db', ...settings }).write(['m x=1 1', 'm x=2 2'], signal);
    expect(requests).toMatchObject([{ path, headers: { authorization }, body: 'm x=1 1\nm x=2 2' }]);
  });

  test('only a fault in the points is a refusal: a wrong token or bucket loses nothing', async () => {
    const server = await startReceiver();
    const database = new InfluxDatabase({ url: server.url, database: 'db', org: 'o' });
    const writeAnswered = (status) => {
      server.answer = () => [status, { message: 'why' }];
      return database.write(['m x=1 1'], signal);
    };
    for (const status of [400, 413, 422]) expect(await writeAnswered(status)).toBe('why');
    for (const status of [401, 403, 404, 429, 500, 503]) {
      await expect(writeAnswered(status)).rejects.toThrow(`HTTP ${status}: why`);
    }
  });
});
