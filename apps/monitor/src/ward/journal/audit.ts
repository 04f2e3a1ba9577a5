import type { CareScope } from '../../store/ward-store';
import type { Change, RemarkEntry, Stamp } from './entries';

/** The audit record of an entry that a user asked for. `detail` must not hold a label, a name or a note. */
export function audit({ at, user }: Stamp, action: string, { ward, bed }: CareScope, detail = {}): Change[] {
  if (user === undefined) return [];
  return [{ type: 'audit', at, record: { t: at, user, action, ward, bed: bed ?? null, detail } }];
}

export function auditRemark(entry: RemarkEntry & Stamp): Change[] {
  const { action, stay, remark } = entry;
  const { record } = remark;
  const what =
    'label' in record
      ? { t: record.t, label: record.label, beats: record.beats }
      : { from: record.from, to: record.to };
  return audit(entry, `${action}-${remark.kind}`, stay, { id: record.id, stay: stay.stay, ...what });
}
