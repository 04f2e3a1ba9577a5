import type { TimeSpan } from '@wardbeat/display';
import type {
  Alarm,
  AlarmQuery,
  AuditRecord,
  BeatEvent,
  BeatShape,
  Bed,
  BedAddress,
  Catalogue,
  Demo,
  ExportFormat,
  Limits,
  LimitSettings,
  Login,
  MethodId,
  MethodSettings,
  Page,
  RejectedFrames,
  RhythmEvent,
  Session,
  Strip,
  VitalsEvent,
  WaveformEvent,
  WaveletBands,
  WindowEvent,
} from '@wardbeat/protocol';
import { apiUrl, get, getAll, send } from './http';

/** A whole ward, or one of its beds. */
export interface Scope {
  ward: string;
  bed?: string;
}

export type BedAction = 'standby' | 'resume' | 'discharge' | 'relearn';

const pathOf = ({ ward, bed }: Scope): string =>
  bed === undefined
    ? `/wards/${encodeURIComponent(ward)}`
    : `/beds/${encodeURIComponent(ward)}/${encodeURIComponent(bed)}`;

const alarmPath = (id: string): string => `/alarms/${encodeURIComponent(id)}`;

const during = ({ fromMs, toMs }: TimeSpan): { from: number; to: number } => ({
  from: Math.floor(fromMs),
  to: Math.ceil(toMs),
});

/** The routes of the public API that the station uses. */
export const api = {
  session: () => get<Session>('/session'),
  logIn: (login: Login) => send<unknown>('POST', '/session', login),
  logOut: () => send<unknown>('DELETE', '/session'),
  catalogue: () => get<Catalogue>('/catalogue'),

  beds: () => getAll<Bed>('/beds'),
  bed: (id: BedAddress) => get<Bed>(pathOf(id)),
  admit: (id: BedAddress, label: string) => send<Bed>('POST', `${pathOf(id)}/admit`, { label }),
  relabel: (id: BedAddress, label: string) => send<Bed>('PUT', `${pathOf(id)}/label`, { label }),
  actOnBed: (id: BedAddress, action: BedAction) => send<Bed>('POST', `${pathOf(id)}/${action}`),
  removeBed: (id: BedAddress) => send<unknown>('DELETE', pathOf(id)),
  pauseAudio: (id: BedAddress, seconds: number) =>
    send<Bed>('POST', `${pathOf(id)}/audio-pause`, { seconds }),

  waveform: (id: BedAddress, span: TimeSpan) => getAll<WaveformEvent>(`${pathOf(id)}/waveform`, during(span)),
  beats: (id: BedAddress, span: TimeSpan, method?: MethodId) =>
    getAll<BeatEvent>(`${pathOf(id)}/beats`, { ...during(span), method }),
  rhythms: (id: BedAddress, span: TimeSpan) => getAll<RhythmEvent>(`${pathOf(id)}/rhythms`, during(span)),
  firstVitals: async (id: BedAddress) =>
    (await get<Page<VitalsEvent>>(`${pathOf(id)}/vitals`, { limit: 1 })).items.at(0),
  windows: (id: BedAddress, span: TimeSpan) => getAll<WindowEvent>(`${pathOf(id)}/windows`, during(span)),
  vitals: (id: BedAddress, span: TimeSpan, stepS: number) =>
    getAll<VitalsEvent>(`${pathOf(id)}/vitals`, { ...during(span), step: stepS }),
  shapes: (id: BedAddress) => get<Page<BeatShape>>(`${pathOf(id)}/shapes`),
  waveletBands: (id: BedAddress, span: TimeSpan, lead?: string) =>
    get<WaveletBands>(`${pathOf(id)}/wavelet`, { ...during(span), lead }),
  exportUrl: (id: BedAddress, span: TimeSpan, format: ExportFormat) =>
    apiUrl(`${pathOf(id)}/export`, { ...during(span), format }),

  alarms: (query: AlarmQuery) => get<Page<Alarm>>('/alarms', query),
  alarmsOfBed: ({ ward, bed }: BedAddress, span: TimeSpan) =>
    getAll<Alarm>('/alarms', { ward, bed, ...during(span), order: 'asc' }),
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
