import { ALARM_CATALOGUE } from '@wardbeat/alarms';
import { Journal } from '../../apps/monitor/src/ward/journal/journal';

/** Speaks for the analysis of a bed in a test monitor, to set up alarms that no one signal would give. */
export function conditionsOf(monitor, bed, stay = 0) {
  const ward = 'icu';
  const tell = (state, kind, fields) => {
    const at = Date.now();
    const { priority } = ALARM_CATALOGUE[kind];
    const event = {
      type: 'alarm',
      kind,
      priority,
      state,
      t: at,
      onset: fields.t ?? at,
      reason: '',
      evidence: {},
    };
    return monitor.app
      .get(Journal)
      .append(
        { type: 'bed-seen', ward, bed, at },
        { type: 'condition', ward, bed, stay, event: { ...event, ...fields }, at },
      );
  };
  return {
    begin: (kind, fields = {}) => tell('raised', kind, fields),
    end: (kind, fields = {}) => tell('cleared', kind, fields),
    latest: async (kind) => (await monitor.list(`/alarms?ward=${ward}&bed=${bed}&kind=${kind}`))[0],
  };
}
