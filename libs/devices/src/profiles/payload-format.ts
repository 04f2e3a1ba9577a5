import {
  decodeFrame,
  type Frame,
  FrameError,
  frameFromFields,
  isBinaryFrame,
  isJsonObject,
  parseJsonPayload,
  type SampleUnit,
} from '@wardbeat/protocol';
import { readNumberList, readQuotedSample } from './number-list';

const TIME_UNITS_PER_S = { s: 1, ms: 1e3, us: 1e6, ns: 1e9 };

/** What a device leaves unsaid in its messages, and where it says the rest. */
export interface PayloadFormat {
  readonly fs?: number;
  readonly unit?: SampleUnit;
  readonly gain?: number;
  readonly baseline?: number;
  /** The leads of a list of numbers, whose values take turns. */
  readonly leads?: readonly string[];
  /** For each field of a frame, its dotted path in the device's JSON. */
  readonly fields?: Partial<Record<MappedField, string>> & {
    readonly leads?: Readonly<Record<string, string>>;
  };
  readonly timeUnit?: keyof typeof TIME_UNITS_PER_S;
}

type MappedField = 'samples' | 'fs' | 't' | 'seq' | 'leadOff' | 'device' | 'battery';

/** In `leads`, it stands for a column that is no ECG, such as a time. */
const SKIPPED_COLUMN = '-';
const EACH_ITEM = '*';
const INDEX = /^\d+$/;
const OPEN_BRACE = '{'.charCodeAt(0);

/** Reads a JSON object, a binary frame, or a list of numbers. */
export function decodePayload(payload: Uint8Array, format: PayloadFormat): Frame {
  if (isBinaryFrame(payload)) return decodeFrame(payload);
  const { fs, unit, gain, baseline } = format;
  const own = payload.includes(OPEN_BRACE) ? readObject(payload, format) : readList(payload, format);
  const given = Object.entries(own).filter(([, value]) => value !== undefined);
  return frameFromFields({ fs, unit, gain, baseline, ...Object.fromEntries(given) });
}

function readList(payload: Uint8Array, { leads }: PayloadFormat): Record<string, unknown> {
  const { values, leadOff } = readNumberList(payload, leads?.length ?? 1);
  return { leadOff, ...splitIntoLeads(values, leads) };
}

function readObject(payload: Uint8Array, format: PayloadFormat): Record<string, unknown> {
  const message = parseJsonPayload(payload);
  const { fields = {}, timeUnit = 'ms' } = format;
  const field = (name: MappedField): unknown => firstAt(message, fields[name] ?? name);
  const number = (name: MappedField): unknown => unquoted(field(name));
  const time = number('t');
  return {
    fs: number('fs'),
    unit: format.unit ?? firstAt(message, 'unit'),
    gain: format.gain ?? unquoted(firstAt(message, 'gain')),
    baseline: format.baseline ?? unquoted(firstAt(message, 'baseline')),
    t: typeof time === 'number' ? time * (1000 / TIME_UNITS_PER_S[timeUnit]) : parseDate(time),
    seq: number('seq'),
    leadOff: number('leadOff'),
    device: field('device'),
    battery: number('battery'),
    ...readSampleFields(message, format),
  };
}

function readSampleFields(message: unknown, { fields = {}, leads }: PayloadFormat): Record<string, unknown> {
  if (fields.leads) {
    const named = Object.entries(fields.leads).map(([name, path]) => [name, samplesAt(message, path)]);
    return { leads: Object.fromEntries(named) };
  }
  if (fields.samples) return splitIntoLeads(samplesAt(message, fields.samples), leads);
  const [samples, named] = [valueAt(message, 'samples'), valueAt(message, 'leads')];
  if (Array.isArray(samples)) return splitIntoLeads(asSamples(samples, 'samples'), leads);
  if (!isJsonObject(named)) return { samples, leads: named };
  const lists = Object.entries(named).map(([name, list]) => [
    name,
    Array.isArray(list) ? asSamples(list, name) : list,
  ]);
  return { samples, leads: Object.fromEntries(lists) };
}

function samplesAt(message: unknown, path: string): unknown[] {
  const value = valueAt(message, path);
  if (value === undefined) throw new FrameError('bad-samples', `the message has no field "${path}"`);
  if (typeof value === 'string') return readNumberList(new TextEncoder().encode(value), 1).values;
  return asSamples(Array.isArray(value) ? value : [value], path);
}

function asSamples(values: unknown[], path: string): unknown[] {
  if (isJsonObject(values[0])) {
    throw new FrameError(
      'bad-samples',
      `each sample is an object; in the profile, name its field, as in "${path}.value"`,
    );
  }
  return values.map((value, index) =>
    typeof value === 'string' ? readQuotedSample(value, index) : (value ?? null),
  );
}

function splitIntoLeads(values: unknown[], leads?: readonly string[]): Record<string, unknown> {
  if (!leads) return { samples: values };
  if (values.length % leads.length !== 0) {
    throw new FrameError(
      'bad-samples',
      `${values.length} values do not divide among ${leads.length} columns`,
    );
  }
  const columns = leads.map((name, column) => [name, values.filter((_, at) => at % leads.length === column)]);
  return { leads: Object.fromEntries(columns.filter(([name]) => name !== SKIPPED_COLUMN)) };
}

function valueAt(message: unknown, path: string): unknown {
  return descend(message, path.split('.'));
}

/** In a list, a number picks one item, and `*` or a name goes on into each of them. */
function descend(parent: unknown, keys: readonly string[], depth = 0): unknown {
  if (depth === keys.length) return parent;
  const key = keys[depth];
  if (Array.isArray(parent) && !INDEX.test(key)) {
    const items = parent.flatMap((item) => descend(item, keys, key === EACH_ITEM ? depth + 1 : depth));
    return items.length === 0 || items.some((item) => item !== undefined) ? items : undefined;
  }
  const hasKey = (isJsonObject(parent) || Array.isArray(parent)) && Object.hasOwn(parent, key);
  return hasKey ? descend(Reflect.get(parent, key), keys, depth + 1) : undefined;
}

/** Where each sample has its own time or number, the frame's is that of the first. */
function firstAt(message: unknown, path: string): unknown {
  const value = valueAt(message, path);
  return Array.isArray(value) ? value[0] : value;
}

function unquoted(value: unknown): unknown {
  if (value === 'true' || value === 'false') return value === 'true';
  return typeof value === 'string' && value.trim() !== '' && Number.isFinite(Number(value))
    ? Number(value)
    : value;
}

function parseDate(value: unknown): unknown {
  return typeof value === 'string' ? Date.parse(value) : value;
}
