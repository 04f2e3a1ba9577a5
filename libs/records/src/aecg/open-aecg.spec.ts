import { basename, dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findRecordings } from '../find-recordings';
import { expectToSurviveDamage } from '../testing/damage';
import { inUv, patientUv, readAll, writeFiles } from '../testing/files';

/** Longer than a chunk, and than a piece of the file. */
const [ii, v1] = patientUv(60, 360);

const wrap = (name, content) => `<component><${name}>${content}</${name}></component>\n`;
const lead = (name, uv) =>
  wrap(
    'sequence',
    `<code code="MDC_ECG_LEAD_${name}"/><value xsi:type="SLIST_PQ"><origin value="0.1" unit="mV"/>` +
      `<scale value="0.5" unit="uV"/><digits>${uv.map((value) => 2 * (value - 100)).join(' ')}</digits></value>`,
  );
const set = (leads, head = '20260301120000.000') =>
  wrap(
    'sequenceSet',
    wrap(
      'sequence',
      `<code code="TIME_ABSOLUTE"/><value xsi:type="GLIST_TS"><head value="${head}"/>` +
        '<increment value="0.002778" unit="s"/></value>',
    ) +
      Object.entries(leads)
        .map(([name, uv]) => lead(name, uv))
        .join(''),
  );
const medianBeat = `<derivation><derivedSeries><code code="REPRESENTATIVE_BEAT"/>${set({ II: [1, 2] })}</derivedSeries></derivation>`;
const series = (...sets) => wrap('series', `<code code="RHYTHM"/>${sets.join('')}${medianBeat}`);
const aecg = (...content) =>
  `<?xml version="1.0"?>\n<!-- Zoë, <b> -->\n<AnnotatedECG xmlns="urn:hl7-org:v3">\n<name>李 &amp; 𝄞</name>${content.join('')}</AnnotatedECG>\n`;

const plain = aecg(series(set({ II: ii, AVR: v1 })));
const small = aecg(series(set({ II: ii.slice(0, 100), V1: v1.slice(0, 100) })));
const read = (content) => readAll(writeFiles({ 'r.xml': content }));

describe('an HL7 aECG file', () => {
  it.each([
    ['as it is', plain],
    ['with a byte-order mark and a micro sign', `\ufeff${plain.replaceAll('"uV"', '"µV"')}`],
    ['in UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['in big-endian UTF-16', Buffer.from(`\ufeff${plain}`, 'utf16le').swap16()],
    ['with a prefix', plain.replace(/<(\/?)(?=[a-zA-Z]{2})/g, '<$1v3:')],
    [
      'with line ends and remarks among the digits',
      plain.replace(/(?<=\d0) (?=-?\d)/g, '&#13;\n\t<!-- 7 -->'),
    ],
    [
      'with relative times',
      plain.replace(
        /<head [^>]*><increment [^>]*>/g,
        '<head value="0" unit="ms"/><increment value="2.7778" unit="ms"/>',
      ),
    ],
    [
      'with a DTD, which is not fetched',
      plain.replace('<!--', '<!DOCTYPE AnnotatedECG SYSTEM "absent.dtd"><!--'),
    ],
    [
      'in sets that follow each other',
      aecg(
        series(
          set({ II: ii.slice(0, 900), AVR: v1.slice(0, 900) }),
          set({ II: ii.slice(900), AVR: v1.slice(900) }, '20260301120002.5'),
        ),
      ),
    ],
  ])('gives the rhythm and not the median beat: %s', (_, content) => {
    const { signals, ...recording } = read(content);
    expect(recording).toMatchObject({ rateHz: 360, durationS: 60, leads: ['II', 'aVR'], warnings: [] });
    expect(inUv(signals).join()).toBe([ii, v1].join());
  });

  it('lays the leads of a page at their own times, and keeps the rhythm strip', () => {
    const page = series(
      set({ II: ii.slice(0, 360) }),
      set({ V1: v1.slice(360, 720) }, '20260301120001'),
      set({ II: ii.slice(0, 720) }),
      set({ II: ii.slice(1080, 1440) }, '20260301120003'),
    );
    const only = (uv, isKept) =>
      uv.slice(0, 1440).map((value, i) => (isKept(Math.floor(i / 360)) ? value : NaN));
    expect(inUv(read(aecg(page)).signals)).toEqual([only(ii, (s) => s !== 2), only(v1, (s) => s === 1)]);
  });

  it('has a recording for each series, and is found in a folder', () => {
    const two = aecg(series(set({ II: [1, 2] })), series(set({ V1: [3, 4] })));
    const found = findRecordings([dirname(writeFiles({ 'r.xml': two, 'other.xml': '<settings/>' }))]);
    expect(found.map((path) => basename(path))).toEqual(['r.xml#1', 'r.xml#2']);
    expect(readAll(found[1])).toMatchObject({ name: 'r-2', leads: ['V1'] });
  });

  it.each([
    [
      'entities',
      small.replace('<!--', '<!DOCTYPE AnnotatedECG [<!ENTITY a "1 2">]><!--'),
      /declares entities/,
    ],
    ['an unknown entity', small.replace('&amp;', '&a;'), /line 4 of the XML is damaged/],
    ['deep nesting', aecg('<a>'.repeat(100)), /nests over 64 deep/],
    ['an early end', small.slice(0, -300), /XML is damaged/],
    ['words among the digits', small.replace('<digits>', '<digits>n/a '), /"n\/a" among the digits/],
    ['no times', small.replace('TIME_ABSOLUTE', 'X'), /lead II has no sequence of evenly spaced times/],
    ['median beats only', aecg(series()), /no rhythm series/],
  ])('is refused with %s', (_, content, message) => {
    expect(() => read(content)).toThrow(message);
  });

  it('survives damage', () => expectToSurviveDamage(writeFiles({ 'r.xml': small })));
});
