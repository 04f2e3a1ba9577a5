import { MappingType, type ValueMap } from '@grafana/grafana-foundation-sdk/dashboard';
import type { AlarmPriority, Rhythm } from '@wardbeat/protocol';

const CYAN = '#22b8cf';

export const PRIORITY_COLORS: Record<AlarmPriority, string> = {
  high: 'red',
  medium: 'yellow',
  low: CYAN,
  technical: 'blue',
};

const RHYTHM_STYLES: Record<Rhythm | 'no-signal', { text: string; color: string }> = {
  sinus: { text: 'Sinus', color: 'green' },
  paced: { text: 'Paced', color: 'purple' },
  afib: { text: 'AF', color: PRIORITY_COLORS.medium },
  svt: { text: 'SVT', color: PRIORITY_COLORS.medium },
  bigeminy: { text: 'Bigeminy', color: PRIORITY_COLORS.low },
  trigeminy: { text: 'Trigeminy', color: PRIORITY_COLORS.low },
  flutter: { text: 'Flutter', color: PRIORITY_COLORS.medium },
  'av-block': { text: 'AV block', color: PRIORITY_COLORS.medium },
  junctional: { text: 'Junctional', color: PRIORITY_COLORS.low },
  ventricular: { text: 'Ventricular', color: PRIORITY_COLORS.medium },
  vtach: { text: 'VT', color: PRIORITY_COLORS.high },
  vfib: { text: 'VF', color: PRIORITY_COLORS.high },
  asystole: { text: 'Asystole', color: PRIORITY_COLORS.high },
  noise: { text: 'Noise', color: PRIORITY_COLORS.technical },
  'no-signal': { text: 'No signal', color: PRIORITY_COLORS.technical },
  unknown: { text: 'Unknown', color: 'gray' },
};

export const RHYTHM_MAPPING: ValueMap = { type: MappingType.ValueToText, options: RHYTHM_STYLES };

export const PRIORITY_MAPPING: ValueMap = {
  type: MappingType.ValueToText,
  options: Object.fromEntries(Object.entries(PRIORITY_COLORS).map(([name, color]) => [name, { color }])),
};
