import { InputError } from '@wardbeat/protocol';
import { numberField } from '../header-fields';
import { mvPerUnit, secondsPerUnit } from '../units';
import { DigitSplitter } from './digits';
import type { Span, XmlFile } from './xml-file';

/** One lead's samples from one start on. */
export interface Stretch {
  lead: string;
  /** From the start of its series. */
  startS: number;
  rateHz: number;
  length: number;
  /** A sample is `origin + scale * digit`, in `unit`. */
  origin: number;
  scale: number;
  unit: string;
  digits: Span;
}

type Attributes = Partial<Record<string, string>>;

/** A `<sequence>`: either the times of its set, or a lead. */
interface Sequence {
  parts: Partial<Record<string, Attributes>>;
  digits?: Span;
  length: number;
}

const MAX_SEQUENCES = 20_000;
const VALUE_PARTS = ['head', 'increment', 'origin', 'scale'];
const TIMESTAMP = /^(\d{4})(\d\d)(\d\d)(\d\d)?(\d\d)?(\d\d(?:\.\d+)?)?/;

/**
 * Finds the rhythm strips of an HL7 annotated ECG, without keeping their samples. A series has sets of
 * sequences, and each set has one sequence of times. Derived series, such as median beats, are passed over.
 */
export function indexSeries(xml: XmlFile): Stretch[][] {
  const found: Stretch[][] = [];
  let stretches: Stretch[] = [];
  let set: Sequence[] = [];
  let sequence: Sequence | undefined;
  let sequences = 0;
  let isRhythm = true;
  const splitter = new DigitSplitter((words) => {
    if (sequence) sequence.length += words.length;
  });

  const parsing = xml.parse({
    open(names, attributes) {
      const [parent, name] = names.slice(-2);
      if (name === 'series') isRhythm = true;
      else if (parent === 'series' && name === 'code') isRhythm = attributes.code !== 'REPRESENTATIVE_BEAT';
      else if (name === 'sequence' && isRhythm && !names.includes('derivedSeries')) {
        if (++sequences > MAX_SEQUENCES) throw new InputError(`the file has over ${MAX_SEQUENCES} sequences`);
        set.push((sequence = { parts: {}, length: 0 }));
      } else if (sequence && (parent === 'sequence' ? name === 'code' : VALUE_PARTS.includes(name))) {
        sequence.parts[name] = attributes;
      }
    },
    text(names, text) {
      if (sequence && names.at(-1) === 'digits') splitter.write(text);
    },
    close(names, span) {
      const name = names.at(-1);
      if (name === 'digits' && sequence) {
        splitter.end();
        sequence.digits = span;
      } else if (name === 'sequence') sequence = undefined;
      else if (name === 'sequenceSet') stretches = stretches.concat(stretchesOf(set.splice(0)));
      else if (name === 'series') {
        if (stretches.length > 0) found.push(fromFirstStart(stretches));
        [stretches, set] = [[], []];
      }
    },
  });
  while (!parsing.next().done);
  if (found.length === 0) throw new InputError('the aECG file has no rhythm series with samples');
  return found;
}

function stretchesOf(set: Sequence[]): Stretch[] {
  const isTime = ({ parts }: Sequence): boolean => /TIME/.test(parts.code?.code ?? '');
  const { head, increment } = set.find(isTime)?.parts ?? {};
  return set.flatMap((sequence, index) => {
    const { parts, digits, length } = sequence;
    if (isTime(sequence) || !digits || length === 0) return [];
    const lead = leadName(parts.code?.code ?? `signal ${index}`);
    if (!increment) throw new InputError(`lead ${lead} has no sequence of evenly spaced times`);
    const unit = parts.scale?.unit ?? '';
    const originUnits = (mvPerUnit(parts.origin?.unit ?? unit) ?? 1) / (mvPerUnit(unit) ?? 1);
    return {
      lead,
      startS: startOf(head),
      rateHz: rateOf(increment),
      length,
      origin: numberField(parts.origin?.value ?? '0', `origin of lead ${lead}`) * originUnits,
      scale: numberField(parts.scale?.value ?? '', `scale of lead ${lead}`),
      unit,
      digits,
    };
  });
}

function leadName(code: string): string {
  return code.replace(/^MDC_ECG_LEAD_/i, '').replace(/^AV(?=[RLF]$)/i, 'aV');
}

/** An increment is rounded: 0.002778 s stands for 360 Hz. */
function rateOf(increment: Attributes): number {
  const rateHz = 1 / secondsOf(increment, 'time increment');
  if (!(rateHz > 0 && rateHz < Infinity)) throw new InputError('the time increment is not above zero');
  return Math.abs(Math.round(rateHz) / rateHz - 1) < 1e-3 ? Math.round(rateHz) : rateHz;
}

/** The sets of a series share a time zone, so it can be left aside. */
function startOf(head: Attributes = { value: '0' }): number {
  const stamp = TIMESTAMP.exec(head.value ?? '');
  if (!stamp) return secondsOf(head, 'start time');
  const [year, month, day, hour, minute, seconds] = stamp.slice(1).map((part) => Number(part ?? 0));
  return Date.UTC(year, month - 1, day, hour, minute) / 1000 + seconds;
}

function secondsOf({ value = '0', unit = 's' }: Attributes, what: string): number {
  const seconds = secondsPerUnit(unit);
  if (seconds === undefined) throw new InputError(`the unit "${unit}" of the ${what} is not one of time`);
  return numberField(value.trim(), what) * seconds;
}

function fromFirstStart(stretches: Stretch[]): Stretch[] {
  const firstS = stretches.reduce((earliest, { startS }) => Math.min(earliest, startS), Infinity);
  return stretches.map((stretch) => ({ ...stretch, startS: stretch.startS - firstS }));
}
