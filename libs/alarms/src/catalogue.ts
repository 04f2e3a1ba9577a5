import type { AlarmKind, AlarmPriority } from '@wardbeat/protocol';

/** Alarms of one chain describe the same trouble in different degrees. */
export type AlarmChain = 'slow' | 'fast' | 'ventricular' | 'signal';

export interface AlarmDefinition {
  readonly title: string;
  readonly priority: AlarmPriority;
  /** Stays on screen after its condition ends, until someone acknowledges it. */
  readonly latching: boolean;
  readonly chain: AlarmChain | null;
  /** Recorded and shown, but without sound. */
  readonly silent: boolean;
  readonly canDisable: boolean;
}

function define(
  title: string,
  priority: AlarmPriority,
  chain: AlarmChain | null,
  { silent = false, canDisable = priority !== 'technical' } = {},
): AlarmDefinition {
  return { title, priority, latching: priority === 'high', chain, silent, canDisable };
}

/** Every alarm, the most urgent first. A condition only requests an alarm: how it is shown is set here. */
export const ALARM_CATALOGUE: Readonly<Record<AlarmKind, AlarmDefinition>> = {
  asystole: define('Asystole', 'high', 'slow', { canDisable: false }),
  vfib: define('Ventricular fibrillation', 'high', 'ventricular', { canDisable: false }),
  vtach: define('Ventricular tachycardia', 'high', 'ventricular'),
  'extreme-bradycardia': define('Extreme bradycardia', 'high', 'slow'),
  'extreme-tachycardia': define('Extreme tachycardia', 'high', 'fast'),
  afib: define('Atrial fibrillation', 'medium', null),
  'pvc-run': define('Run of PVCs', 'medium', 'ventricular'),
  'pvc-rate': define('Frequent PVCs', 'medium', 'ventricular'),
  svt: define('Supraventricular tachycardia', 'medium', 'fast'),
  pause: define('Pause', 'medium', 'slow'),
  flutter: define('Atrial flutter', 'medium', null),
  'av-block': define('AV block', 'medium', null),
  'ventricular-rhythm': define('Ventricular rhythm', 'medium', 'ventricular'),
  bradycardia: define('Bradycardia', 'medium', 'slow'),
  tachycardia: define('Tachycardia', 'medium', 'fast'),
  bigeminy: define('Ventricular bigeminy', 'low', 'ventricular'),
  trigeminy: define('Ventricular trigeminy', 'low', 'ventricular'),
  couplet: define('PVC couplet', 'low', 'ventricular', { silent: true }),
  'r-on-t': define('R-on-T PVC', 'low', 'ventricular', { silent: true }),
  'multiform-pvc': define('Multiform PVCs', 'low', 'ventricular', { silent: true }),
  'bad-rate': define('Wrong sampling rate', 'technical', null),
  'no-signal': define('No signal', 'technical', 'signal'),
  'lead-off': define('Lead off', 'technical', 'signal'),
  noise: define('Noisy signal', 'technical', 'signal'),
  'second-device': define('Two devices', 'technical', null),
  'device-changed': define('Device changed', 'technical', null),
  'battery-low': define('Battery low', 'technical', null),
  'analysis-error': define('Analysis restarted', 'technical', null),
  storage: define('Storage failing', 'technical', null),
  'output-down': define('Output down', 'technical', null),
  overload: define('Monitor running behind', 'technical', null),
};

const KINDS_BY_URGENCY = Object.keys(ALARM_CATALOGUE);

/** Whether an open alarm of kind `higher` hides one of kind `lower`: same chain, and more urgent. */
export function masks(higher: AlarmKind, lower: AlarmKind): boolean {
  const { chain } = ALARM_CATALOGUE[higher];
  return (
    chain !== null &&
    chain === ALARM_CATALOGUE[lower].chain &&
    KINDS_BY_URGENCY.indexOf(higher) < KINDS_BY_URGENCY.indexOf(lower)
  );
}
