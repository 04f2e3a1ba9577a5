import { ALARM_PRIORITIES } from '@wardbeat/protocol';
import { z } from 'zod';

const DEFAULT_DATABASE = 'wardbeat';
const MIN_SECRET_LENGTH = 24;
const DEFAULT_VITALS_INTERVAL_S = 5;

/** A password in an address would end up in logs. */
const httpUrl = z
  .url({ protocol: /^https?$/, error: 'must be an http or https address', abort: true })
  .refine((url) => !/^[^/]*\/\/[^/]*@/.test(url), 'must not hold a name or password');

const credentials = {
  token: z.string().min(1).optional(),
  username: z.string().min(1).optional(),
  password: z.string().optional(),
};

const bedPatterns = z.array(
  z.string().regex(/^(\*|[\w-]{1,64}\/(\*|[\w-]{1,64}))$/, 'must be ward/bed, ward/* or *'),
);

const influx = z.strictObject({
  url: httpUrl.optional(),
  database: z.string().min(1).default(DEFAULT_DATABASE),
  org: z.string().min(1).optional(),
  ...credentials,
  vitalsIntervalS: z.int().min(1).max(10).default(DEFAULT_VITALS_INTERVAL_S),
  labels: z.boolean().default(false),
});

const grafana = z.strictObject({
  url: httpUrl.optional(),
  ...credentials,
  vitalsBeds: bedPatterns.default(['*']),
  waveformBeds: bedPatterns.default([]),
});

const webhook = z
  .strictObject({
    url: httpUrl.optional(),
    secret: z
      .string()
      .min(MIN_SECRET_LENGTH, `must have at least ${MIN_SECRET_LENGTH} characters`)
      .optional(),
    priorities: z.array(z.enum(ALARM_PRIORITIES)).default(['high', 'medium', 'technical']),
    repeats: z.boolean().default(true),
  })
  .refine(({ url, secret }) => url === undefined || secret !== undefined, {
    path: ['secret'],
    error: 'must be set along with webhook.url',
  });

/** An output is on when it has a `url`. */
export const outputSections = {
  stationUrl: httpUrl.optional(),
  influx: influx.prefault({}),
  grafana: grafana.prefault({}),
  webhook: webhook.prefault({}),
};

/** The injection tokens of the outputs' own settings, which exist only for those that are on. */
export const INFLUX = Symbol('influx');
export const GRAFANA = Symbol('grafana');
export const WEBHOOK = Symbol('webhook');

interface Common {
  url: string;
  /** Where a browser finds the station, for links. */
  stationUrl: string;
  dataDir: string;
}

export type InfluxSettings = z.output<typeof influx> & Common;
export type GrafanaSettings = z.output<typeof grafana> & Common;
export type WebhookSettings = Required<z.output<typeof webhook>> & Common;

/** An output's section with what all have in common. Nothing when the output is off. */
export function outputSettings<Section extends { url?: string }>(
  { stationUrl, http, dataDir }: { stationUrl?: string; http: { port: number }; dataDir: string },
  section: Section,
): (Section & Common) | undefined {
  if (section.url === undefined) return undefined;
  const station = stationUrl?.replace(/\/$/, '') ?? `http://localhost:${http.port}`;
  return { ...section, url: section.url, dataDir, stationUrl: station };
}
