import type { CareScope } from '../../store/ward-store';
import type { Change, Stamp } from './entries';

/** The audit record of an entry that a user asked for. `detail` must not hold a patient's label. */
export function audit({ at, user }: Stamp, action: string, { ward, bed }: CareScope, detail = {}): Change[] {
  if (user === undefined) return [];
  return [{ type: 'audit', at, record: { t: at, user, action, ward, bed: bed ?? null, detail } }];
}
