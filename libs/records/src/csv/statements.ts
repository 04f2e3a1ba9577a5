import { isEcgName } from '../signal-names';
import { mvPerUnit } from '../units';
import { plainCharacters } from './cells';

/*
 * What the lines above the samples state. Their words change with the device and its language, so a rate, a unit
 * and a lead are mostly known by the form of the value.
 */

const NUMBER = String.raw`\d{1,6}(?:[.,]\d{1,12})?`;
const SAMPLING =
  'sampl|abtast|[eé]chantillon|muestreo|campiona|amostra|bemonster|próbk|дискретиз|采样|取樣|サンプ|샘플';
const HERTZ =
  'hz|hert[sz]|her[cç]|héc|sps|samples ?(?:/|per) ?s|гц|герц|χερτζ|赫|ヘルツ|헤르츠|هرتز|הרץ|हर्ट्|เฮิร';
const NAMED_RATE = new RegExp(
  String.raw`(?:sampl\w{0,8}[ _]?(?:rate|freq\w{0,6})|(?:abtast|mess)(?:rate|frequenz)|\bfs|^\W{0,4}s?rate)` +
    String.raw`(?:[^\p{L}\p{N}]|hz|in|is){0,24}(${NUMBER}) ?(khz)?`,
  'iu',
);
const ANY_FREQUENCY = new RegExp(String.raw`(?<![\d.])(${NUMBER}) ?(?:(khz)|${HERTZ})`, 'giu');
const OF_SAMPLING = new RegExp(SAMPLING, 'iu');
const OF_A_FILTER = /filt|pass|notch|band|cut|corner|[lh]pf?\b|mains|фильтр|滤波|濾波|フィルタ|필터/i;
const APPLE_WATCH = /\bWatch\d+,\d+/;
/** A frequency that nothing explains is a rate only above the corners of the usual filters. */
const FILTER_CORNERS_HZ = [100, 150];
const CONTEXT_LENGTH = 40;

const NAMED_UNIT = /\bunits?\b[\s:=,;[]+([^\s,;\]}]+)/i;
const OF_A_SCALE = /resol|gain|range|scale|sensitiv|lsb|bit|offset|auflös/i;

const LEAD = String.raw`(?<![a-zA-Z\d])(I{1,3}|aV[RLF]|V[1-6])(?![a-zA-Z\d])`;
const LEAD_WORD = /lead|ableit|d[eé]riva|a[fv]le[di]|odprow|svod|отвед|відвед|导联|導程|誘導|유도/i;
const NAMES = /^[#%\s]*(?:labels?|channels?|columns?|signals?|leads)\s*(?::=?|=)\s*(\S.*)$/i;
const KEY_AND_VALUE = /^([^,;:=\t]+)[,;:=\t]+\s*([^,;\t].*?)[,;\s]*$/;
const MAX_PAIR_LENGTH = 200;

/** A line without its quotes, and with digits and spaces of the plain kind. */
export function plainText(line: string): string {
  return plainCharacters(line)
    .replaceAll('"', '')
    .replace(/(?<=\d) (?=000)|(?<=[:=,;] ?\d) (?=\d{3})/g, '')
    .trim();
}

/** Whether a line spells out the rate, the unit or the names, so that it cannot be a row of headings. */
export function isStatement(line: string): boolean {
  return NAMED_RATE.test(line) || namedUnit(line) !== '' || NAMES.test(line);
}

export function keyAndValue(line: string): [string, string] | undefined {
  const match = line.length > MAX_PAIR_LENGTH ? null : KEY_AND_VALUE.exec(line);
  return match ? [match[1].trim(), match[2]] : undefined;
}

export function statedRateHz(lines: string[]): number | undefined {
  const named = lines.map((line) => NAMED_RATE.exec(line)).find(Boolean);
  if (named) return rateOf(named) || undefined;

  const frequencies = lines.flatMap(frequenciesIn).filter(({ context }) => !OF_A_FILTER.test(context));
  const sampling = frequencies.find(({ context }) => OF_SAMPLING.test(context));
  const rates = new Set(
    frequencies.map(({ hz }) => hz).filter((hz) => hz > 100 && !FILTER_CORNERS_HZ.includes(hz)),
  );
  return (sampling?.hz ?? (rates.size === 1 ? [...rates][0] : appleWatchRateHz(lines))) || undefined;
}

export function statedUnit(lines: string[]): string {
  const named = lines.map(namedUnit).find(Boolean);
  const units = new Set(lines.filter((line) => !OF_A_SCALE.test(line)).flatMap(unitsIn));
  return named ?? (units.size === 1 ? [...units][0] : '');
}

/** From `Ableitung,Ableitung I`, or from the line before the unit's, where an Apple Watch has it in any language. */
export function statedLead(lines: string[]): string | undefined {
  const leads = lines.flatMap((line, index) => {
    const [key, value] = keyAndValue(line) ?? ['', ''];
    if (isEcgName(key) && unitsIn(value).length > 0) return key;
    const isBeforeUnit =
      key !== '' && lines.some((other) => APPLE_WATCH.test(other)) && index === lines.length - 2;
    if (isBeforeUnit) return 'I';
    const word = LEAD_WORD.exec(line);
    const near = word ? line.slice(Math.max(0, word.index - 6), word.index + CONTEXT_LENGTH) : '';
    return [...near.matchAll(new RegExp(LEAD, 'g'))].map(([name]) => name);
  });
  return new Set(leads).size === 1 ? leads[0] : undefined;
}

/** From a line such as BioSPPy's `Labels:= ECG`. */
export function statedNames(lines: string[], count: number): string[] | undefined {
  const list = lines.map((line) => NAMES.exec(line)?.[1]).find(Boolean) ?? '';
  return [/ *[\t,;] */, /\s+/]
    .map((separator) => list.split(separator))
    .find((names) => names.length === count && names.every((name) => /\p{L}/u.test(name)));
}

function frequenciesIn(line: string): { hz: number; context: string }[] {
  let previousEnd = 0;
  return [...line.matchAll(ANY_FREQUENCY)].map((match) => {
    const before = line.slice(Math.max(previousEnd, match.index - CONTEXT_LENGTH), match.index);
    previousEnd = match.index + match[0].length;
    const [after] = line.slice(previousEnd, previousEnd + CONTEXT_LENGTH).split(/[,;|\t\d]/);
    const endsRange = /\d ?[-–~] ?$/.test(before);
    return { hz: endsRange ? 0 : rateOf(match), context: `${before} ${after}` };
  });
}

/** The rate follows the device's name, whatever the word for hertz is. */
function appleWatchRateHz(lines: string[]): number | undefined {
  const device = lines.findIndex((line) => APPLE_WATCH.test(line));
  const match = device < 0 ? null : new RegExp(`(${NUMBER})`).exec(lines[device + 1] ?? '');
  return match ? rateOf(match) : undefined;
}

/** `511,422` has decimals, and `1,000` has none. */
function rateOf([, number, kilo]: string[]): number {
  if (!kilo && /^\d\d?[.,]\d00$|^[1-9][.,]\d{3}$/.test(number)) return Number(number.replace(/\D/, ''));
  return Number(number.replace(',', '.')) * (kilo ? 1000 : 1);
}

function namedUnit(line: string): string {
  const unit = NAMED_UNIT.exec(line)?.[1] ?? '';
  return mvPerUnit(unit) === undefined ? '' : unit;
}

/** Not the unit of a number, as in `5 uV` or `10 mm/mV`, and not a lone V, which has other meanings. */
function unitsIn(line: string): string[] {
  const words = line.match(/(?<![\p{L}/]|\d ?)\p{L}{2,20}(?![\p{L}\d/])/gu) ?? [];
  return words.filter(
    (word) => !/^([aA][dD].|[cC]ounts?|[MUN]V)$/.test(word) && mvPerUnit(word) !== undefined,
  );
}
