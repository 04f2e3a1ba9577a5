import type { TimeSpan } from '@wardbeat/display';
import type {
  Alarm,
  AlarmQuery,
  AuditRecord,
  BeatShape,
  Bed,
  BedAddress,
  Catalogue,
  Correction,
  Demo,
  ExportFormat,
  Limits,
  LimitSettings,
  Login,
  MethodId,
  MethodSettings,
  NewCorrection,
  NewStrip,
  Outline,
  Page,
  Patient,
  ReferenceBeat,
  RejectedFrames,
  RhythmEvent,
  ReviewedBeat,
  SavedStrip,
  Session,
  Standby,
  StayAddress,
  StayDetails,
  StaySummary,
  Strip,
  VitalsEvent,
  WaveformEvent,
  WaveletBands,
  WindowEvent,
} from '@wardbeat/protocol';
import { apiUrl, get, getAll, queryString, send } from './http';

/** Finding a shape's beats reads all the waveform of a stay. */
const LONG_TIMEOUT_MS = 300_000;

/** A whole ward, or one of its beds. */
export interface Scope {
  ward: string;
  bed?: string;
}

export type BedAction = 'resume' | 'discharge' | 'relearn' | 'same-patient';

const pathOf = ({ ward, bed }: Scope): string =>
  bed === undefined
    ? `/wards/${encodeURIComponent(ward)}`
    : `/beds/${encodeURIComponent(ward)}/${encodeURIComponent(bed)}`;

const alarmPath = (id: string): string => `/alarms/${encodeURIComponent(id)}`;

const during = ({ fromMs, toMs }: TimeSpan): { from: number; to: number } => ({
  from: Math.floor(fromMs),
  to: Math.ceil(toMs),
});

/** Without a number, it is the stay that the bed has now. */
export type StayId = BedAddress & { stay?: number };

const inStay = ({ stay }: StayId, span: TimeSpan): object => ({ stay, ...during(span) });
const stayPath = (id: StayId, rest: string): string =>
  `${pathOf(id)}/${rest}${queryString({ stay: id.stay })}`;

/** The routes of the public API that the station uses. */
export const api = {
  session: () => get<Session>('/session'),
  logIn: (login: Login) => send<unknown>('POST', '/session', login),
  logOut: () => send<unknown>('DELETE', '/session'),
  catalogue: () => get<Catalogue>('/catalogue'),

  beds: () => getAll<Bed>('/beds'),
  bed: (id: BedAddress) => get<Bed>(pathOf(id)),
  admit: (id: BedAddress, label: string, patient: Patient) =>
    send<Bed>('POST', `${pathOf(id)}/admit`, { label, ...patient }),
  relabel: (id: BedAddress, label: string) => send<Bed>('PUT', `${pathOf(id)}/label`, { label }),
  setPatient: (id: BedAddress, patient: Patient) => send<Bed>('PUT', `${pathOf(id)}/patient`, patient),
  standBy: (id: BedAddress, standby: Standby) => send<Bed>('POST', `${pathOf(id)}/standby`, standby),
  move: (id: BedAddress, how: 'transfer' | 'swap', { ward, bed }: BedAddress) =>
    send<Bed>('POST', `${pathOf(id)}/${how}`, { ward, bed }),
  readmit: (id: StayAddress) => send<Bed>('POST', `${pathOf(id)}/readmit`, { stay: id.stay }),
  actOnBed: (id: BedAddress, action: BedAction) => send<Bed>('POST', `${pathOf(id)}/${action}`),
  removeBed: (id: BedAddress) => send<unknown>('DELETE', pathOf(id)),
  pauseAudio: (id: BedAddress, seconds: number) =>
    send<Bed>('POST', `${pathOf(id)}/audio-pause`, { seconds }),

  pastStays: () => getAll<StaySummary>('/stays'),
  stay: (id: StayId) => get<StayDetails>(stayPath(id, 'stay')),
  outline: (id: StayId, span: TimeSpan, step: number, lead?: string) =>
    get<Outline>(`${pathOf(id)}/outline`, { ...inStay(id, span), step, lead }),
  savedStrips: (id: StayId) => getAll<SavedStrip>(`${pathOf(id)}/strips`, { stay: id.stay }),
  savedStrip: (id: StayId, stripId: string) =>
    get<SavedStrip & Strip>(stayPath(id, `strips/${encodeURIComponent(stripId)}`)),
  saveStrip: (id: StayId, strip: NewStrip) => send<SavedStrip>('POST', stayPath(id, 'strips'), strip),
  deleteStrip: (id: StayId, stripId: string) => send<unknown>('DELETE', stayPath(id, `strips/${stripId}`)),
  corrections: (id: StayId) => getAll<Correction>(`${pathOf(id)}/corrections`, { stay: id.stay }),
  correct: (id: StayId, correction: NewCorrection) =>
    send<Correction>('POST', stayPath(id, 'corrections'), correction, LONG_TIMEOUT_MS),
  undoCorrection: (id: StayId, correctionId: string) =>
    send<unknown>('DELETE', stayPath(id, `corrections/${correctionId}`)),
  annotationsUrl: (id: StayId) => apiUrl(stayPath(id, 'annotations')),
  reference: (id: StayId) => getAll<ReferenceBeat>(`${pathOf(id)}/reference`),

  waveform: (id: StayId, span: TimeSpan) => getAll<WaveformEvent>(`${pathOf(id)}/waveform`, inStay(id, span)),
  beats: (id: StayId, span: TimeSpan, method?: MethodId) =>
    getAll<ReviewedBeat>(`${pathOf(id)}/beats`, { ...inStay(id, span), method }),
  rhythms: (id: StayId, span: TimeSpan) => getAll<RhythmEvent>(`${pathOf(id)}/rhythms`, inStay(id, span)),
  windows: (id: StayId, span: TimeSpan) => getAll<WindowEvent>(`${pathOf(id)}/windows`, inStay(id, span)),
  vitals: (id: StayId, span: TimeSpan, stepS: number) =>
    getAll<VitalsEvent>(`${pathOf(id)}/vitals`, { ...inStay(id, span), step: stepS }),
  shapes: (id: BedAddress) => get<Page<BeatShape>>(`${pathOf(id)}/shapes`),
  waveletBands: (id: BedAddress, span: TimeSpan, lead?: string) =>
    get<WaveletBands>(`${pathOf(id)}/wavelet`, { ...during(span), lead }),
  exportUrl: (id: StayId, span: TimeSpan, format: ExportFormat) =>
    apiUrl(`${pathOf(id)}/export`, { ...inStay(id, span), format }),

  alarms: (query: AlarmQuery) => get<Page<Alarm>>('/alarms', query),
  alarmsOfStay: ({ ward, bed, stay }: StayId, span: TimeSpan) =>
    getAll<Alarm>('/alarms', { ward, bed, stay, ...during(span), order: 'asc' }),
  alarm: (id: string) => get<Alarm>(alarmPath(id)),
  strip: (id: string) => get<Strip>(`${alarmPath(id)}/strip`),
  acknowledge: (id: string) => send<Alarm>('POST', `${alarmPath(id)}/acknowledge`),
  judge: (id: string, verdict: boolean | null) => send<Alarm>('PUT', `${alarmPath(id)}/verdict`, { verdict }),

  limits: (scope: Scope) => get<LimitSettings>(`${pathOf(scope)}/limits`),
  setLimits: (scope: Scope, own: Limits) => send<LimitSettings>('PUT', `${pathOf(scope)}/limits`, own),
  methods: (id: BedAddress) => get<MethodSettings>(`${pathOf(id)}/methods`),
  setMethods: (id: BedAddress, methods: MethodId[]) =>
    send<MethodSettings>('PUT', `${pathOf(id)}/methods`, { methods }),

  rejectedFrames: () => get<Page<RejectedFrames>>('/rejected-frames'),
  audit: () => get<Page<AuditRecord>>('/audit'),

  demo: () => get<Demo>('/demo'),
  playScenario: ({ ward, bed }: BedAddress, scenario: string) =>
    send<unknown>('PUT', `/demo/${ward}/${bed}`, { scenario }),
};
