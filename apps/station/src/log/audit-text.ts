import { BEAT_NAMES, formatTime, methodName, plural } from '@wardbeat/display';
import type { AlarmKind, AuditRecord, BeatLabel, Limits, MethodId } from '@wardbeat/protocol';
import { describeLimits } from '../limits/limit-text';
import { alarmTitle } from '../state/catalogue';

/** What the details of the various actions may hold. */
interface Detail {
  kind: AlarmKind;
  verdict: boolean | null;
  until: number | null;
  limits: Limits;
  methods: MethodId[] | null;
  format: string;
  address: string;
  from: string;
  to: string;
  label: BeatLabel;
  beats: number;
}

const PHRASES: Record<string, (detail: Detail) => string> = {
  acknowledge: ({ kind }) => `Acknowledged: ${alarmTitle(kind)}`,
  verdict: ({ kind, verdict }) =>
    `${verdict === null ? 'Verdict taken back' : `Judged ${verdict}`}: ${alarmTitle(kind)}`,
  'audio-pause': ({ until }) => (until ? `Paused audio until ${formatTime(until)}` : 'Resumed audio'),
  'set-limits': ({ limits }) => describeLimits(limits).join('; ') || 'Went back to the inherited limits',
  'set-methods': ({ methods }) =>
    `Second opinions: ${methods?.map(methodName).join(', ') || 'none of its own'}`,
  export: ({ format }) => `Exported as ${format.toUpperCase()}`,
  login: ({ address }) => `Logged in from ${address}`,
  'login-refused': ({ address }) => `Failed to log in from ${address}`,
  logout: () => 'Logged out',
  admit: () => 'Admitted a patient',
  label: () => 'Changed the label',
  patient: () => 'Changed the patient’s details',
  'moved-out': ({ to }) => `Moved the patient to ${to}`,
  'moved-in': ({ from }) => `Moved the patient here from ${from}`,
  'same-patient': () => 'Confirmed the patient after a change of device',
  readmit: () => 'Undid a discharge',
  'add-strip': () => 'Saved a strip',
  'remove-strip': () => 'Deleted a strip',
  'add-correction': ({ label, beats }) => `Relabelled ${plural(beats, 'beat')}: ${BEAT_NAMES[label]}`,
  'remove-correction': () => 'Undid a correction',
  standby: () => 'Put in standby',
  resume: () => 'Resumed monitoring',
  discharge: () => 'Discharged the patient',
  relearn: () => 'Relearned the beat shapes',
  remove: () => 'Removed the bed',
};

export function describeAction({ action, detail }: AuditRecord): string {
  return PHRASES[action]?.(detail as unknown as Detail) ?? action;
}
