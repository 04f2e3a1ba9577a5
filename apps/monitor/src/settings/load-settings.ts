import { readFileSync } from 'node:fs';
import { InputError, isJsonObject } from '@wardbeat/protocol';
import { decodeYaml, parseYaml } from './parse-yaml';
import { type Settings, type SettingsInput, SETTINGS_VERSION, settingsSchema } from './schema';
import { acceptedBy, type JsonSchema, validate } from './validate';

export interface SettingsSources {
  /** A YAML file; by default the one that WARDBEAT_CONFIG names, if any. */
  file?: string;
  env?: NodeJS.ProcessEnv;
  flags?: SettingsInput;
}

interface Variable {
  path: string[];
  type: JsonSchema['type'];
}

/** A flag wins over a variable, and a variable over the file. */
export function loadSettings({
  env = {},
  file = env.WARDBEAT_CONFIG,
  flags = {},
}: SettingsSources): Settings {
  const variables = new Map(variablesOf(acceptedBy(settingsSchema), []));
  checkVariableNames(env, [...variables.keys()]);
  const given = [...variables].filter(([name]) => env[name]);
  const layers = [
    file ? readSettingsFile(file) : {},
    ...given.map(([name, variable]) => readVariable(name, env[name] ?? '', variable)),
    flags,
  ];
  return validate(settingsSchema, layers.reduce(merge, {}), (path) => {
    const variable = given.find(([name]) => `${variableName(path.split('.'))}_`.startsWith(`${name}_`));
    return `The setting ${path}${variable ? ` (${variable[0]})` : ''}`;
  });
}

/** `retention.waveformHours` is WARDBEAT_RETENTION_WAVEFORM_HOURS. */
function variableName(path: string[]): string {
  return ['wardbeat', ...path].join('_').replace(/[A-Z]/g, '_$&').toUpperCase();
}

function variablesOf(node: JsonSchema, path: string[]): [string, Variable][] {
  if (!node.properties) return [[variableName(path), { path, type: node.type }]];
  return Object.entries(node.properties).flatMap(([key, child]) =>
    variablesOf(child as JsonSchema, [...path, key]),
  );
}

/** Catches a slip within a section. Other names are left alone: orchestrators set some of their own. */
function checkVariableNames(env: NodeJS.ProcessEnv, known: string[]): void {
  for (const name of Object.keys(env).filter((candidate) => !known.includes(candidate))) {
    const section = /^WARDBEAT_[A-Z]+_/.exec(name)?.[0];
    const allowed = known.filter((other) => section && other.startsWith(section));
    if (allowed.length > 0) throw new InputError(`${name} is not a setting; allowed: ${allowed.join(', ')}`);
  }
}

function readVariable(name: string, text: string, { path, type }: Variable): unknown {
  let value: unknown = text;
  if (type === 'array' && !/^(\[|- )/.test(text)) value = text.split(',').map((item) => item.trim());
  else if (type !== 'string') value = parseYaml(text, name);
  return path.reduceRight((inner, key) => ({ [key]: inner }), value);
}

function readSettingsFile(file: string): unknown {
  const content = parseYaml(decodeYaml(readFileSync(file), file), file) ?? {};
  if (!isJsonObject(content))
    throw new InputError(`${file} must hold settings by name, such as "dataDir: ..."`);
  if (Number(content.version) > SETTINGS_VERSION) {
    throw new InputError(
      `${file} has version ${content.version}; this release reads version ${SETTINGS_VERSION}`,
    );
  }
  return content;
}

function merge(under: unknown, over: unknown): unknown {
  if (!isJsonObject(over)) return over ?? under;
  const merged = new Map(isJsonObject(under) ? Object.entries(under) : []);
  for (const [key, value] of Object.entries(over)) merged.set(key, merge(merged.get(key), value));
  return Object.fromEntries([...merged].filter(([, value]) => value !== undefined));
}
