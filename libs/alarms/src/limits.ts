import { type AlarmKind, InputError } from '@wardbeat/protocol';
import { ALARM_CATALOGUE } from './catalogue';

export interface LimitRange {
  readonly title: string;
  readonly unit: 's' | 'beats' | '/min' | 'cycles';
  readonly default: number;
  readonly min: number;
  readonly max: number;
}

function range(title: string, unit: LimitRange['unit'], usual: number, min: number, max: number): LimitRange {
  return { title, unit, default: usual, min, max };
}

/** Defaults for adults. The ranges keep a slip of the finger from turning an alarm off in effect. */
export const ALARM_LIMIT_RANGES = {
  asystoleS: range('Asystole: no beat for', 's', 4, 2.5, 8),
  vfibS: range('Ventricular fibrillation: lasting', 's', 4, 3, 8),
  vtachBeats: range('Ventricular tachycardia: at least', 'beats', 5, 3, 20),
  vtachBpm: range('Ventricular tachycardia: above', '/min', 100, 80, 200),
  extremeBradycardiaBpm: range('Extreme bradycardia: under', '/min', 40, 20, 80),
  extremeBradycardiaBeats: range('Extreme bradycardia: for', 'beats', 5, 3, 15),
  extremeTachycardiaBpm: range('Extreme tachycardia: over', '/min', 140, 100, 250),
  extremeTachycardiaBeats: range('Extreme tachycardia: for', 'beats', 17, 5, 40),
  afibS: range('Atrial fibrillation: lasting', 's', 30, 10, 600),
  flutterS: range('Atrial flutter: lasting', 's', 30, 10, 600),
  avBlockWaves: range('AV block: blocked P waves within 30 s', 'beats', 3, 1, 10),
  ventricularRhythmBeats: range('Ventricular rhythm: at least', 'beats', 14, 5, 40),
  pvcRunBeats: range('Run of PVCs: at least', 'beats', 3, 3, 20),
  pvcPerMinute: range('Frequent PVCs: over', '/min', 10, 1, 99),
  svtBeats: range('Supraventricular tachycardia: at least', 'beats', 5, 3, 40),
  svtBpm: range('Supraventricular tachycardia: above', '/min', 150, 100, 250),
  pauseS: range('Pause: no beat for', 's', 2.5, 1.5, 5),
  bradycardiaBpm: range('Bradycardia: under', '/min', 50, 25, 100),
  tachycardiaBpm: range('Tachycardia: over', '/min', 120, 70, 240),
  heartRateS: range('Bradycardia and tachycardia: lasting', 's', 15, 5, 120),
  patternCycles: range('Bigeminy and trigeminy: at least', 'cycles', 3, 2, 10),
  noiseS: range('Noisy signal: lasting', 's', 10, 3, 60),
  noSignalS: range('No signal: lasting', 's', 5, 1, 60),
  remindS: range('Reminder of a high alarm: after', 's', 180, 1, 900),
  repeatS: range('Repeat of an alarm: within', 's', 600, 0, 3600),
} as const;

export type AlarmLimitName = keyof typeof ALARM_LIMIT_RANGES;

/** Flat JSON, so that defaults, a ward's limits and a bed's limits merge with a spread. */
export type AlarmLimits = Readonly<Record<AlarmLimitName, number>> & {
  /** Kinds that are turned off. */
  readonly disabled: readonly AlarmKind[];
};

export const DEFAULT_ALARM_LIMITS = {
  ...Object.fromEntries(Object.entries(ALARM_LIMIT_RANGES).map(([name, limit]) => [name, limit.default])),
  disabled: [] as readonly AlarmKind[],
} as AlarmLimits;

/** In each pair the first limit may not be above the second. */
const ORDERED_LIMITS: [AlarmLimitName, AlarmLimitName][] = [
  ['extremeBradycardiaBpm', 'bradycardiaBpm'],
  ['bradycardiaBpm', 'tachycardiaBpm'],
  ['tachycardiaBpm', 'extremeTachycardiaBpm'],
];

/**
 * Lays changes over the defaults, the last one winning, and throws an `InputError` that names a wrong limit.
 *
 * @example resolveAlarmLimits({ bradycardiaBpm: 45 }, { disabled: ['couplet'] })
 */
export function resolveAlarmLimits(...layers: Partial<AlarmLimits>[]): AlarmLimits {
  const limits: AlarmLimits = Object.assign({}, DEFAULT_ALARM_LIMITS, ...layers);
  const { disabled, ...numbers } = limits;
  checkDisabled(disabled);
  for (const [name, value] of Object.entries(numbers)) checkRange(name, value);
  for (const [lower, upper] of ORDERED_LIMITS) {
    if (limits[lower] > limits[upper]) {
      throw new InputError(`${lower} (${limits[lower]}) may not be above ${upper} (${limits[upper]}).`);
    }
  }
  return limits;
}

function checkRange(name: string, value: unknown): void {
  if (!Object.hasOwn(ALARM_LIMIT_RANGES, name)) {
    const names = Object.keys(DEFAULT_ALARM_LIMITS).join(', ');
    throw new InputError(`There is no alarm limit named "${name}". The limits are: ${names}.`);
  }
  const { min, max, unit } = ALARM_LIMIT_RANGES[name as AlarmLimitName];
  const counted = unit === 'beats' || unit === 'cycles';
  const inRange = typeof value === 'number' && value >= min && value <= max;
  if (!inRange || (counted && !Number.isInteger(value))) {
    const expected = `a ${counted ? 'whole ' : ''}number from ${min} to ${max}`;
    throw new InputError(`${name} must be ${expected}, not ${JSON.stringify(value)}.`);
  }
}

function checkDisabled(disabled: readonly AlarmKind[]): void {
  if (!Array.isArray(disabled)) throw new InputError('disabled must be a list of alarm kinds.');
  for (const kind of disabled as readonly AlarmKind[]) {
    if (!Object.hasOwn(ALARM_CATALOGUE, kind)) throw new InputError(`There is no alarm kind "${kind}".`);
    if (!ALARM_CATALOGUE[kind].canDisable) throw new InputError(`The ${kind} alarm cannot be turned off.`);
  }
}
