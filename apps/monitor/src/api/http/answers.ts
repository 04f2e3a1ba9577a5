/* The main answers of the routes, for the OpenAPI document. The compiler holds each to its type in the protocol. */
import { ApiOkResponse } from '@nestjs/swagger';
import * as api from '@wardbeat/protocol';
import { z } from 'zod';

const time = z.number().describe('Epoch milliseconds');
const measured = z.number().nullable();
const address = { ward: z.string(), bed: z.string() };
const method = z.enum(api.METHOD_IDS);
const rhythmName = z.enum(api.RHYTHMS);
const kind = z.enum(api.ALARM_KINDS);
const priority = z.enum(api.ALARM_PRIORITIES);

const vitalsEvent = z.object({
  type: z.literal('vitals'),
  t: time,
  heartRate: measured,
  rhythm: rhythmName.nullable(),
  pvcPerMinute: measured,
  quality: z.record(z.string(), z.number()),
  pvcBurden: measured,
  afBurden: measured,
  sdnnMs: measured,
  rmssdMs: measured,
  qtcMs: measured,
});

const vitals = vitalsEvent.extend(address) satisfies z.ZodType<api.Live<api.VitalsEvent>>;

const beat = z.object({
  type: z.literal('beat'),
  ...address,
  t: time,
  class: z.enum(api.BEAT_CLASSES),
  label: z.enum(api.BEAT_LABELS),
  rr: measured.describe('Seconds since the beat before; null across a gap'),
  confidence: z.number(),
  prMs: z.number().optional(),
  qrsMs: z.number().optional(),
  qtMs: z.number().optional(),
  qtcMs: z.number().optional(),
  method: method.optional(),
  original: z.object({ class: z.enum(api.BEAT_CLASSES), label: z.enum(api.BEAT_LABELS) }).optional(),
}) satisfies z.ZodType<api.Live<api.ReviewedBeat>>;

const rhythm = z.object({
  type: z.literal('rhythm'),
  ...address,
  t: time,
  rhythm: rhythmName,
}) satisfies z.ZodType<api.Live<api.RhythmEvent>>;

const methodWindow = z.object({
  type: z.literal('window'),
  ...address,
  t: time,
  duration: z.number().describe('Seconds'),
  label: z.string(),
  method,
}) satisfies z.ZodType<api.Live<api.WindowEvent>>;

const waveform = z.object({
  type: z.literal('waveform'),
  ...address,
  t: time,
  end: time,
  fs: z.number(),
  unit: z.literal('mV'),
  leads: z.record(z.string(), z.array(measured)),
  leadOff: z.boolean().optional(),
}) satisfies z.ZodType<api.Live<api.WaveformEvent>>;

const bed = z.object({
  ...address,
  state: z.enum(['monitoring', 'standby', 'discharged']),
  label: z.string(),
  stay: z.number(),
  admittedAt: time.nullable(),
  audioPausedUntil: time.nullable(),
  signal: z.object({ fs: z.number(), leads: z.array(z.string()) }).nullable(),
  lastSampleAt: time.nullable(),
  vitals: vitalsEvent.nullable(),
  alarmsOff: z.array(kind),
  patient: z.object({ name: z.string(), recordNumber: z.string(), note: z.string() }).optional(),
  standby: z.object({ reason: z.string(), until: time.nullable() }).optional(),
  ignoredFrameAt: time.optional(),
  device: z.object({ name: z.string().optional(), batteryPercent: z.number().optional() }).optional(),
}) satisfies z.ZodType<api.Bed>;

const alarm = z.object({
  type: z.literal('alarm'),
  id: z.string(),
  ...address,
  stay: z.number(),
  kind,
  priority,
  state: z.enum(['raised', 'acknowledged', 'cleared']),
  t: time,
  onset: time,
  reason: z.string(),
  evidence: z.record(z.string(), z.number()),
  seq: z.number(),
  raisedAt: time,
  waitingSince: time,
  endedAt: time.nullable(),
  endDecidedAt: time.optional(),
  switchedOff: z.boolean().optional(),
  acknowledgedAt: time.nullable(),
  acknowledgedBy: z.string().nullable(),
  reminding: z.boolean().optional(),
  reminders: z.number().optional(),
  reacknowledgedAt: time.optional(),
  latched: z.boolean(),
  masked: z.boolean(),
  escalated: z.boolean(),
  silent: z.boolean(),
  repeat: z.boolean().optional(),
  repeatOf: z.string().optional(),
  quiet: z.boolean().optional(),
  moved: z.boolean().optional(),
  moves: z.number().optional(),
  verdict: z.boolean().nullable(),
}) satisfies z.ZodType<api.Alarm>;

const strip = z.object({
  from: time,
  to: time,
  waveform: z.array(waveform),
  beats: z.array(beat),
}) satisfies z.ZodType<api.Strip>;

const ANSWERS = { alarm, beat, bed, rhythm, strip, vitals, waveform, window: methodWindow };
type AnswerName = keyof typeof ANSWERS;

export function Answers(name: AnswerName): MethodDecorator {
  return answering(ANSWERS[name]);
}

export function AnswersPageOf(name: AnswerName): MethodDecorator {
  return answering(z.object({ items: z.array(ANSWERS[name]), next: z.string().nullable() }));
}

function answering(schema: z.ZodType): MethodDecorator {
  return ApiOkResponse({ schema: z.toJSONSchema(schema, { target: 'openapi-3.0', io: 'input' }) as object });
}
