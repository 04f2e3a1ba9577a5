import { type AlarmLimits, resolveAlarmLimits } from '@wardbeat/alarms';
import { deviceProfilesSchema } from '@wardbeat/devices';
import { METHOD_IDS, NAME_PATTERN, NAME_RULE } from '@wardbeat/protocol';
import { z } from 'zod';
import { accessSection, clientTlsFields, tlsSection } from './access-settings';
import { clusterSection } from './cluster-settings';
import { outputSections } from './output-settings';

export const SETTINGS_VERSION = 1;

/** The injection token of `Settings`. */
export const SETTINGS = Symbol('settings');

export const nameSchema = z.string().regex(NAME_PATTERN, `must be ${NAME_RULE}`);
export const methodsSchema = z.array(z.enum(METHOD_IDS)).max(METHOD_IDS.length);

/** Only the shape: `resolveAlarmLimits` knows the names and ranges, and needs the inherited limits too. */
export const limitsSchema = z.record(z.string(), z.unknown()) as z.ZodType<Partial<AlarmLimits>>;

const port = z.int().min(0).max(65535);
const host = z.string().min(1).default('127.0.0.1');
const delayS = z.number().min(1).max(3600);
const care = { limits: limitsSchema.default({}), methods: methodsSchema.optional() };
const ward = z.strictObject({ ...care, beds: z.record(nameSchema, z.strictObject(care)).default({}) });

const sections = z.strictObject({
  version: z.literal(SETTINGS_VERSION).default(SETTINGS_VERSION),
  dataDir: z.string().min(1).default('data/monitor'),
  logLevel: z.enum(['error', 'warn', 'info']).default('info'),
  beatModel: z.string().min(1).optional(),
  workers: z.int().min(0).max(64).optional(),

  http: z.strictObject({ host, port: port.default(8080), tls: tlsSection.optional() }).prefault({}),

  mqtt: z
    .strictObject({
      host,
      port: port.default(1883),
      tls: tlsSection.optional(),
      origins: z
        .array(z.url({ protocol: /^https?$/, error: 'must be an http or https address' }))
        .default([]),
      url: z
        .url({ protocol: /^(mqtt|ws)s?$/, error: 'must be an mqtt, mqtts, ws or wss address' })
        .optional(),
      username: z.string().optional(),
      password: z.string().optional(),
      clientId: z.string().min(1).optional(),
      ...clientTlsFields,
    })
    .prefault({}),

  access: accessSection.prefault({}),

  profiles: deviceProfilesSchema,

  ...care,
  wards: z.record(nameSchema, ward).default({}),

  escalateAfterS: z
    .strictObject({
      high: delayS.default(60),
      medium: delayS.default(300),
      low: delayS.optional(),
      technical: delayS.default(300),
    })
    .prefault({}),

  retention: z
    .strictObject({
      waveformHours: z.number().positive().default(72),
      eventDays: z.number().positive().default(14),
      alarmDays: z.number().positive().default(365),
      maxMegabytes: z.number().min(1).default(20_000),
    })
    .prefault({}),

  ...outputSections,

  cluster: clusterSection,

  max: z
    .strictObject({
      beds: z.int().min(1).max(100_000).default(20_000),
      mqttConnections: z.int().min(1).default(25_000),
      httpConnections: z.int().min(1).default(2000),
      webSockets: z.int().min(1).default(500),
    })
    .prefault({}),
});

export const settingsSchema = sections.superRefine(({ limits, wards }, context) => {
  const check = (path: string[], ...layers: Partial<AlarmLimits>[]): void => {
    try {
      resolveAlarmLimits(limits, ...layers);
    } catch (error) {
      context.addIssue({ code: 'custom', path: [...path, 'limits'], message: (error as Error).message });
    }
  };
  check([]);
  for (const [wardName, { limits: wardLimits, beds }] of Object.entries(wards)) {
    check(['wards', wardName], wardLimits);
    for (const [bedName, bed] of Object.entries(beds)) {
      check(['wards', wardName, 'beds', bedName], wardLimits, bed.limits);
    }
  }
});

export type Settings = z.output<typeof settingsSchema>;
export type SettingsInput = z.input<typeof settingsSchema>;
