import { describe, expect, it } from 'vitest';
import { ecgLikeMv, readAll, rounded, writeFiles } from '../testing/files';

const RATE_HZ = 360;
const START_MS = Date.UTC(2026, 2, 4, 23, 59, 57);
const mv = ecgLikeMv(6 * RATE_HZ);

const read = (content, options?) => readAll(writeFiles({ 'r.csv': content }), options);
const rows = (format, values = mv) => values.map((value, i) => format(i / RATE_HZ, value, i));
const table = (heading, format, end = '\n') =>
  [heading, ...rows(format)].filter((line) => line !== null).join(end) + end;
const plain = (t, value) => `${t.toFixed(3)},${value}`;
const iso = (t) => new Date(START_MS + Math.round(t * 1000)).toISOString();
const comma = (value) => String(value).replace('.', ',');
const clean = table('time,ECG (mV)', plain);
const withLines = (change) => change(clean.split('\n')).join('\n');

describe('a CSV file gives the same samples and rate', () => {
  it.each<[string, any, object?]>([
    ['as it is', clean],
    ['without a header', table(null, plain)],
    ['with a byte-order mark and CRLF', `\ufeff${table('time,ECG', plain, '\r\n')}`],
    ['with CR alone', table('time,ECG', plain, '\r')],
    ['in UTF-16 with tabs', Buffer.from(`\ufeff${clean.replaceAll(',', '\t')}`, 'utf16le')],
    ['in big-endian UTF-16 without a mark', Buffer.from(clean, 'utf16le').swap16()],
    [
      'in Windows-1252',
      Buffer.from(
        table('Zeit;EKG [µV]', (t, v) => `${t};${Math.round(v * 1000)}`),
        'latin1',
      ),
    ],
    ['with semicolons and decimal commas', table('t;ecg', (t, v) => `${comma(t)};${comma(v)}`)],
    ['with quoted decimal commas', table('"t","ecg"', (t, v) => `"${comma(t)}","${comma(v)}"`)],
    ['with a space after each comma', clean.replaceAll(',', ', ')],
    ['with aligned columns', table('#  time     ecg', (t, v) => `  ${t.toFixed(4)}   ${v.toExponential(6)}`)],
    ['under titles and metadata', `sep=,\nReport 2026,\nAge,71\n,\n${clean}`],
    [
      'with a units row',
      table("'Elapsed time','II'\n'seconds','uV'", (t, v) => plain(t, Math.round(v * 1000))),
    ],
    [
      'with an empty row, a remark and a total',
      withLines((lines) => [...lines.toSpliced(9, 0, ',', '# moved'), 'Total,3']),
    ],
    [
      'with text, a line break in it, and a stray quote',
      table('note,time,ecg', (t, v, i) => `${{ 5: '"a,\nb"', 9: '5" lead' }[i] ?? 'x'},${plain(t, v)}`),
    ],
    [
      'with a row number and a heart rate',
      table(',heart rate,value,time', (t, v, i) => `${i},${70 + (i % 3)},${v},${t}`),
    ],
    [
      'with headings that resemble metadata',
      table('time,unit,heart rate,V1 (uV)', (t, v) => `${t},a,70,${Math.round(v * 1000)}`),
    ],
    ['with units in the cells', table('time,ecg', (t, v) => `${t} s,${v} mV`)],
    [
      'with units that change',
      table(null, (t, v) => `${t * 1000}ms;${v < 1 ? `${Math.round(v * 1000)} µV` : `${comma(v)} mV`}`),
    ],
    ['with a column for the unit', table('time,value,unit', (t, v) => `${t},${Math.round(v * 1000)},uV`)],
    ['with numbered columns', table('0,1', plain)],
    ['with a constant column', table('time,bed,value', (t, v) => `${t},3,${v}`)],
    ['with the typographic minus', clean.replaceAll('-', '−')],
    ['in volts without a unit', table('time,signal', (t, v) => plain(t, v / 1000))],
    ['in counts', table('time,ecg', (t, v) => plain(t, Math.round(v * 400))), { unit: '400/mV' }],
    [
      'with points between thousands',
      table('time_ms;ecg_uv', (t, v) =>
        [t, v].map((x) => Math.round(x * 1000).toLocaleString('de')).join(';'),
      ),
    ],
    [
      'with commas between thousands',
      table('time_ms\tecg_uv', (t, v) =>
        [t, v].map((x) => Math.round(x * 1000).toLocaleString('en')).join('\t'),
      ),
    ],
    [
      'with times in epoch milliseconds',
      table('timestamp,ecg', (t, v) => `${START_MS + Math.round(t * 1000)},${v}`),
    ],
    ['with times in nanoseconds', table('timestamp,ecg', (t, v) => `${Math.round(6e17 + t * 1e9)},${v}`)],
    ['with times rounded to 10 ms', table('time,ecg', (t, v) => `${t.toFixed(2)},${v}`)],
    ['with ISO times', table('when,ecg', (t, v) => `${iso(t)},${v}`)],
    ['with ISO times cut to the second', table('when,ecg', (t, v) => `${iso(t + 0.4).slice(0, 19)},${v}`)],
    [
      'with a local date, over midnight',
      table('when,ecg', (t, v) => `04/03/2026 ${iso(t).slice(11, 23)},${v}`),
    ],
    ['with a time on every 36th row only', table('time,ecg', (t, v, i) => `${i % 36 ? '' : t},${v}`)],
    ['as one bare column', table(null, (_, v) => v), { rateHz: RATE_HZ }],
    ['as one column with decimal commas', table('ecg', (_, v) => comma(v)), { rateHz: RATE_HZ }],
    ['with sample numbers', table('sample #,II', (_, v, i) => `${i},${v}`), { rateHz: RATE_HZ }],
    [
      'with the rate and unit as metadata',
      table('Name,A\nSample Rate,360 hertz\n\nLead,Lead I\nUnit,µV\n', (_, v) => (v * 1000).toFixed(3)),
    ],
  ])('%s', (_, content, options) => {
    const { rateHz, signals, warnings } = read(content, options);
    expect(rateHz).toBe(RATE_HZ);
    expect(rounded(signals)).toEqual([mv]);
    expect(warnings.filter((warning) => !warning.includes('no unit is given'))).toEqual([]);
  });
});

describe('missing data in a CSV file', () => {
  const without = (from, to) => [mv.map((value, i) => (i >= from && i < to ? NaN : value))];

  it.each(['', 'NaN', 'NA', '-', '#N/A', 'inf'])('keeps the place of a cell that reads %j', (cell) => {
    const { signals } = read(table('time,ecg', (t, v, i) => plain(t, i >= 100 && i < 110 ? cell : v)));
    expect(rounded(signals)).toEqual(without(100, 110));
  });

  it.each([1, 700])('leaves a gap where %i rows are absent', (count) => {
    const { rateHz, signals } = read(withLines((lines) => lines.toSpliced(501, count)));
    expect([rateHz, rounded(signals)]).toEqual([RATE_HZ, without(500, 500 + count)]);
  });

  it('reads a file that starts with seconds of empty cells', () => {
    const { signals } = read(table('time,ecg', (t, v, i) => plain(t, i < 1500 ? '' : v)));
    expect(rounded(signals)).toEqual(without(0, 1500));
  });

  it('leaves a gap for cleared cells of a single column', () => {
    const { signals } = read(
      table('ecg', (_, v, i) => (i >= 50 && i < 60 ? '' : v)),
      { rateHz: RATE_HZ },
    );
    expect(rounded(signals)).toEqual(without(50, 60));
  });

  it.each([0, 40])('reads on past an unreadable cell in row %i, and names it', (row) => {
    const { signals, warnings } = read(table('time,ecg_mv', (t, v, i) => plain(t, i === row ? 'ERR' : v)));
    expect(rounded(signals)).toEqual(without(row, row + 1));
    expect(warnings).toEqual([expect.stringContaining(`"ERR" in line ${row + 2} is not a number`)]);
  });

  it.each([
    ['come in bursts', (_, i) => Math.floor(i / 36) / 10 + (i % 36) / 1e4],
    ['jitter', (t, i) => 1 + t + 0.005 * Math.sin(i * i)],
  ])('sees no gaps in times that %s', (_, arrival) => {
    const { rateHz, signals } = read(table('time,ecg', (t, v, i) => `${arrival(t, i).toFixed(5)},${v}`));
    expect(Math.abs(rateHz / RATE_HZ - 1)).toBeLessThan(0.02);
    expect(rounded(signals)).toEqual([mv]);
  });

  it('warns when the rate changes', () => {
    const { warnings } = read(table('time,ecg_mv', (t, v) => `${t < 3 ? t : 1.5 + t / 2},${v}`));
    expect(warnings).toEqual([expect.stringContaining('no longer fit the rate')]);
  });

  it('reads on, with a warning, when the clock is set back', () => {
    const { signals, warnings } = read(table('time,ecg_mv', (t, v) => plain(t % 4, v)));
    expect(rounded(signals)).toEqual([mv]);
    expect(warnings).toEqual([expect.stringMatching(/time goes back at line 1442/)]);
  });
});

describe('a CSV file that cannot be read with certainty is refused', () => {
  it.each([
    ['no rate', table('ecg', (_, v) => v), /rate is unknown.*--fs/],
    [
      'row numbers for times',
      table('time,ecg', (_, v, i) => `${i},${v}`),
      /column 1 does not tell the time.*--fs/,
    ],
    [
      'no unit',
      table('time,ecg', (t, v) => plain(t, Math.round(v * 1000))),
      /microvolts or raw counts.*--unit/,
    ],
    ['newest first', withLines((lines) => [lines[0], ...lines.slice(1).reverse()]), /run backward/],
    [
      'bracketed negatives',
      table('time,ecg', (t, v) => plain(t, v < 0 ? `(${-v})` : v)),
      /"\(0.2\)" in line 2/,
    ],
    [
      'unknown units in the cells',
      table('time,ecg', (t, v) => `${t} tk,${v} xV`),
      /"0 tk" in column 1 is not a number/,
    ],
    [
      'commas for both jobs',
      table('time,ecg', (t, v) => `${comma(t.toFixed(3))},${comma(v.toFixed(3))}`),
      /semicolons/,
    ],
    [
      'a row for each lead',
      table('time,lead,mV', (t, v) => `${t},II,${v}\n${t},V1,${-v}`),
      /column 2 names a lead in each row \(II, V1\)/,
    ],
    ['one endless cell', `${'1'.repeat(500_000)}x`, /is not a number/],
    ['times alone', table('time', (t) => t), /no column of samples/],
    ['headings alone', 'time,ecg\n', /no column of numbers/],
    ['nothing', '', /is empty/],
    ['a workbook', 'PK\x03\x04', /workbook/],
  ])('%s', (_, content, message) => {
    expect(() => read(content)).toThrow(message);
  });
});
