import {
  MAX_LEADS,
  MAX_RATE_HZ,
  MIN_RATE_HZ,
  NAME_PATTERN,
  NAME_RULE,
  SAMPLE_UNITS,
} from '@wardbeat/protocol';
import { z } from 'zod';
import { BED_LEVEL, TopicPattern, WARD_LEVEL } from './topic-pattern';

// YAML reads `bed: 3` as a number.
const name = z
  .union([z.string(), z.int().transform(String)])
  .pipe(z.string().regex(NAME_PATTERN, `must be ${NAME_RULE}`));
const path = z.string().min(1);

const fieldsSchema = z
  .strictObject({
    samples: path,
    leads: z.record(z.string(), path),
    fs: path,
    t: path,
    seq: path,
    leadOff: path,
    device: path,
    battery: path,
  })
  .partial();

const profileSchema = z
  .strictObject({
    topic: z.string().min(1),
    ward: name.optional(),
    bed: name.optional(),
    /** Gives the bed for each value of `{bed}`, such as a serial number. */
    beds: z.record(z.string(), name).optional(),
    fs: z.number().min(MIN_RATE_HZ).max(MAX_RATE_HZ).optional(),
    unit: z.enum(SAMPLE_UNITS).optional(),
    gain: z.number().optional(),
    baseline: z.number().optional(),
    leads: z.array(z.string().min(1)).min(1).max(MAX_LEADS).optional(),
    fields: fieldsSchema.optional(),
    timeUnit: z.enum(['s', 'ms', 'us', 'ns']).optional(),
  })
  .superRefine((profile, context) => {
    const demand = (holds: boolean, key: string, message: string): void => {
      if (!holds) context.addIssue({ code: 'custom', path: [key], message });
    };
    const topic = new TopicPattern(profile.topic);
    demand(
      topic.isWellFormed,
      'topic',
      `may have ${WARD_LEVEL}, ${BED_LEVEL} and + as whole levels, and no #`,
    );
    demand(
      topic.has(WARD_LEVEL) !== Boolean(profile.ward),
      'ward',
      `give either this or ${WARD_LEVEL} in the topic`,
    );
    demand(
      topic.has(BED_LEVEL) !== Boolean(profile.bed),
      'bed',
      `give either this or ${BED_LEVEL} in the topic`,
    );
    demand(
      Boolean(profile.fs ?? profile.fields?.fs),
      'fs',
      'give the sampling rate in Hz, or its field as fields.fs',
    );
    demand(
      profile.unit !== 'adu' || Boolean(profile.gain),
      'gain',
      'give the counts per mV, since the unit is adu',
    );
    const isCalibrated = profile.gain !== undefined || profile.baseline !== undefined;
    demand(profile.unit === 'adu' || !isCalibrated, 'unit', 'must be adu when there is a gain or a baseline');
  });

/** The `profiles` setting: devices that have their own topic or payload. */
export const deviceProfilesSchema = z.array(profileSchema).default([]);

export type DeviceProfile = z.output<typeof profileSchema>;
