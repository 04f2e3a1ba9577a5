/*
 * The public HTTP and WebSocket API. Routes are under /api/v1, and `BED` stands for /beds/<ward>/<bed>.
 * Times are epoch milliseconds. A list answers a `Page`, and a failure an `ApiError`.
 */
import type {
  AlarmEvent,
  AlarmKind,
  AlarmPriority,
  BeatEvent,
  MethodId,
  RhythmEvent,
  VitalsEvent,
  WindowEvent,
} from './events';
import type { BedAddress } from './topics';

export type Live<Event> = Event & BedAddress;

/** Alarms about the monitor itself, such as `storage`, carry this address. Every client gets them. */
export const SYSTEM_BED: BedAddress = { ward: '_system', bed: 'monitor' };

/** A bed's name in subscriptions: `icu/3`. */
export function bedKey({ ward, bed }: BedAddress): string {
  return `${ward}/${bed}`;
}

export interface Page<Item> {
  items: Item[];
  /** Pass it as `cursor`, with the same query, to get the next page. */
  next: string | null;
}

/** `from` is included and `to` is not; both also take ISO 8601. `order` is by time. */
export interface PageQuery {
  from?: number | string;
  to?: number | string;
  limit?: number;
  cursor?: string;
  order?: 'asc' | 'desc';
}

export interface ApiError {
  statusCode: number;
  message: string;
}

// Session: GET /session (401 when a login is needed), POST /session with `Login`, DELETE /session.

export const ROLES = ['viewer', 'clinician', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export interface Session {
  name: string;
  role: Role;
  /** Null is every ward. */
  wards: string[] | null;
  /** False when the monitor asks for no login. */
  loggedIn: boolean;
  /** Under `wardbeat review`, which has recordings and no beds. */
  reviewOnly?: boolean;
}

export interface Login {
  name: string;
  password: string;
}

// Beds: GET /beds?ward=, GET BED. These answer the changed `Bed`: POST BED/admit and PUT BED/label with
// `{ label }`, PUT BED/patient with `Patient` (which admit takes too), POST BED/standby with `Standby`, BED/resume,
// BED/discharge, BED/relearn, BED/audio-pause with `{ seconds }` (0 ends the pause), BED/transfer and BED/swap with a
// `BedAddress`, BED/readmit with `{ stay }`. DELETE BED removes a discharged bed from the list.

/** Free text, like a label. It is in no log, and goes to no output. */
export interface Patient {
  name: string;
  recordNumber: string;
  note: string;
}

export interface Standby {
  reason: string;
  /** When monitoring resumes by itself, by the monitor's clock. */
  until: number | null;
}

/** In `standby` and `discharged`, frames are ignored and no alarm is raised. */
export type BedState = 'monitoring' | 'standby' | 'discharged';

export interface Bed extends BedAddress {
  state: BedState;
  /** Free text about the patient: never treat it as markup. */
  label: string;
  /** Counts admissions and discharges. History is the current stay's, unless `?stay=` names an earlier one. */
  stay: number;
  /** Null when the bed is discharged. */
  admittedAt: number | null;
  /** By the monitor's clock, like `Heartbeat.t`. */
  audioPausedUntil: number | null;
  /** What the device sends; null before the first frame. */
  signal: { fs: number; leads: string[] } | null;
  /** The time of the newest sample, which an accelerated replay puts ahead of the clock. */
  lastSampleAt: number | null;
  vitals: VitalsEvent | null;
  /** The kinds that are switched off, for the bed itself or by inheritance. */
  alarmsOff: readonly AlarmKind[];
  patient?: Patient;
  standby?: Standby;
  /** When a frame last came although the bed is not monitored. It is renewed every `IGNORED_FRAME_EVERY_MS`. */
  ignoredFrameAt?: number;
  device?: Device;
}

/** As far as it says. POST BED/same-patient answers the alarm that another name raises. */
export interface Device {
  name?: string;
  batteryPercent?: number;
}

/** `battery-low` is raised below the first, and ends from the second. */
export const BATTERY_PERCENT = { low: 15, recovered: 20 };

export const IGNORED_FRAME_EVERY_MS = 10_000;

// Stays: GET /stays?ward=&bed= lists those that have ended, the latest first. GET BED/stay?stay= gives `StayDetails`.

export interface StayAddress extends BedAddress {
  stay: number;
}

export interface StaySummary extends StayAddress, Pick<Bed, 'label' | 'patient' | 'signal'> {
  admittedAt: number;
  /** Null while it goes on. */
  dischargedAt: number | null;
  /** It is a file under `wardbeat review`, which begins at `admittedAt`. */
  recording?: { hasReference: boolean };
}

/** A device that sends what it had buffered puts the first sample before the admission. */
export interface StayDetails extends StaySummary {
  firstSampleAt: number | null;
  lastSampleAt: number | null;
}

// Review. Each route takes `?stay=`. GET BED/outline?from=&to=&step=&lead= gives an `Outline`.
// GET and POST BED/strips, GET and DELETE BED/strips/<id>. GET and POST BED/corrections, DELETE BED/corrections/<id>.
// GET BED/annotations answers a WFDB annotation file. GET BED/reference gives a recording's `ReferenceBeat` items.

/** Unfiltered samples, in the form of a JSON frame. Null is a missing sample. */
export interface WaveformEvent {
  type: 'waveform';
  t: number;
  /** Where the next piece starts, unless there is a gap. A device's true rate can be a little off `fs`. */
  end: number;
  fs: number;
  unit: 'mV';
  leads: Record<string, (number | null)[]>;
  leadOff?: boolean;
}

/** GET BED/wavelet?from=&to=&lead=, by default the last 10 s of the first lead. The finest band is first. */
export interface WaveletBands {
  t: number;
  lead: string;
  wavelet: string;
  bands: { name: string; lowHz: number; highHz: number; rateHz: number; coefficients: number[] }[];
}

// Export: GET BED/export?format=&from=&to=&stay= answers a file. WFDB's three files come as a ZIP archive.

export const EXPORT_FORMATS = ['wfdb', 'edf', 'csv', 'fhir'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

// Alarms, newest first: GET /alarms with `AlarmQuery`, GET /alarms/<id>, GET /alarms/<id>/strip. These answer
// the changed `Alarm`: POST /alarms/<id>/acknowledge, PUT /alarms/<id>/verdict with `{ verdict }`.

export type AlarmState = 'raised' | 'acknowledged' | 'cleared';

/** An alarm's latest state. It is open until it is `cleared`; `t` is the time of its last change of state. */
export interface Alarm extends Live<Omit<AlarmEvent, 'state' | 'endedAt'>> {
  id: string;
  state: AlarmState;
  /** Rises with every change of any alarm: the point to resume from. */
  seq: number;
  stay: number;
  raisedAt: number;
  /** By the monitor's clock: escalation counts from here. */
  waitingSince: number;
  /** When the condition ended. */
  endedAt: number | null;
  /** When the signal had shown that end, or the kind was switched off. Left out if monitoring stopped first. */
  endDecidedAt?: number;
  /** The first acknowledgement. */
  acknowledgedAt: number | null;
  acknowledgedBy: string | null;
  /** It has gone on for `remindS` since it was acknowledged: sound it until it is acknowledged again. */
  reminding?: boolean;
  /** How often it has begun `reminding`. */
  reminders?: number;
  /** When the latest reminder was acknowledged, by the monitor's clock. */
  reacknowledgedAt?: number;
  /** The condition is over, but the alarm stays open until someone acknowledges it. */
  latched: boolean;
  /** A higher alarm of its chain is open: do not show or sound this one. */
  masked: boolean;
  /** Nobody acknowledged it in time. */
  escalated: boolean;
  /** Its kind is recorded without a sound. */
  silent: boolean;
  /** With `repeat`: the id of the first alarm of the series that it continues. */
  repeatOf?: string;
  /** A repeat of an alarm that was acknowledged: show it, but sound it only while it is `reminding`. */
  quiet?: boolean;
  /** On the `cleared` message in a bed that its patient left. A later message opens it again in the new bed. */
  moved?: boolean;
  /** How often it went to another bed while it was open. */
  moves?: number;
  /** A reviewer's judgement: a true or a false alarm. */
  verdict: boolean | null;
}

/** `from` and `to` select by `raisedAt`. With `ward` and `bed`, the alarms are those of one stay. */
export interface AlarmQuery extends PageQuery {
  ward?: string;
  bed?: string;
  stay?: number;
  kind?: AlarmKind;
  priority?: AlarmPriority;
  state?: AlarmState | 'open';
  verdict?: 'true' | 'false' | 'none';
}

/** The signal from 10 s before an alarm's onset to 10 s after it was raised. Gaps split the waveform. */
export interface Strip {
  from: number;
  to: number;
  waveform: Live<WaveformEvent>[];
  beats: Live<BeatEvent>[];
}

// Settings of care: GET /catalogue; GET and PUT /wards/<ward>/limits, BED/limits, /wards/<ward>/methods and
// BED/methods. A PUT carries what `own` should become: the limits themselves, or `{ methods }`.

/** Numbers by the names in `Catalogue.limits`, and `disabled`: the kinds that are turned off. */
export type Limits = Record<string, number | readonly AlarmKind[]>;

export interface Catalogue {
  /** The most urgent first. */
  alarms: {
    kind: AlarmKind;
    title: string;
    priority: AlarmPriority;
    latching: boolean;
    silent: boolean;
    canDisable: boolean;
  }[];
  limits: { name: string; title: string; unit: string; default: number; min: number; max: number }[];
  methods: MethodId[];
}

/** A bed inherits from its ward, and a ward from the configuration. */
export interface Inherited<Value, Own = Value> {
  inherited: Value;
  own: Own;
  effective: Value;
}

export type LimitSettings = Inherited<Limits>;
export type MethodSettings = Inherited<MethodId[], MethodId[] | null>;

/** GET /audit?ward=&bed=, newest first. */
export interface AuditRecord {
  t: number;
  user: string;
  action: string;
  ward: string;
  bed: string | null;
  detail: Record<string, unknown>;
}

/** GET /demo, which only `wardbeat demo` has. PUT /demo/:ward/:bed takes `{scenario}` and gives the bed. */
export interface Demo {
  scenarios: { id: string; title: string }[];
  beds: DemoBed[];
}

export interface DemoBed extends BedAddress {
  scenario: string;
}

/** GET /rejected-frames?ward=: counts since start-up, by topic and cause, the latest first. */
export interface RejectedFrames {
  topic: string;
  ward: string | null;
  bed: string | null;
  cause: string;
  count: number;
  lastAt: number;
  lastMessage: string;
}

/** POST /backups: a copy of the store, on the monitor's disk. */
export interface Backup {
  path: string;
  bytes: number;
}

/** GET /api/v1/cluster; 404 from a monitor that runs alone. */
export interface ClusterStatus {
  /** The `leader` runs the outputs and timers. */
  instances: { name: string; leader: boolean; partitions: number[] }[];
}

// WebSocket /ws: one JSON message a frame, in both directions.

export const EVENT_TYPES = ['alarm', 'bed', 'beat', 'rhythm', 'vitals', 'window', 'waveform'] as const;
export type EventType = (typeof EVENT_TYPES)[number];

/**
 * Given in the address (`/ws?wards=icu&types=alarm,bed&after=17`) or in a `subscribe` message. The answer
 * is the open alarms, then the alarm events after `after`, then `synced`, then live events.
 */
export interface Subscription {
  /** With neither `wards` nor `beds`, every bed that the client may see. */
  wards?: string[];
  /** By `bedKey`. The type `waveform` is sent only for beds named here or in `watch`. */
  beds?: string[];
  /** By default only `alarm`, which includes `alarm-update`. */
  types?: EventType[];
  /** Beds whose beats, rhythms, vitals, windows and waveform are sent whatever `types` says. */
  watch?: string[];
  /** The highest `seq` that the client has seen. */
  after?: number;
}

export type ClientMessage = ({ type: 'subscribe' } & Subscription) | { type: 'watch'; beds: string[] };

/** A change that leaves `state` as it was: latched, masked, escalated, reminding or judged. */
export type AlarmUpdate = Omit<Alarm, 'type'> & { type: 'alarm-update' };

/** Sent each second, with the monitor's clock. */
export interface Heartbeat {
  type: 'heartbeat';
  t: number;
}

export type SignalEvent = Live<BeatEvent | RhythmEvent | VitalsEvent | WindowEvent | WaveformEvent>;

/** A bed appeared, was removed, or anything but its `vitals` and `lastSampleAt` changed. */
export type BedEvent = Bed & { type: 'bed'; removed?: boolean };

export type ServerMessage =
  | Alarm
  | AlarmUpdate
  | BedEvent
  | SignalEvent
  | Heartbeat
  | { type: 'synced'; seq: number; openAlarmIds: string[] }
  | { type: 'error'; message: string };
