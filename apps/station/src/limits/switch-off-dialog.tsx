import type { AlarmKind } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import type { Scope } from '../api/routes';
import { bedName } from '../state/beds';
import { alarmTitle } from '../state/catalogue';
import { FormDialog } from '../ui/form-dialog';

interface SwitchOffDialogProps {
  scope: Scope;
  kinds: readonly AlarmKind[];
  onConfirm: () => Promise<void>;
  onClose: () => void;
}

export function SwitchOffDialog({
  scope: { ward, bed },
  kinds,
  onConfirm,
  onClose,
}: SwitchOffDialogProps): JSX.Element {
  const place = bed === undefined ? `all of ${ward}` : bedName({ ward, bed });
  return (
    <FormDialog
      title={`Switch alarms off for ${place}?`}
      submitLabel="Switch off"
      onSubmit={onConfirm}
      onClose={onClose}
    >
      <ul>
        {kinds.map((kind) => (
          <li>
            <b>{alarmTitle(kind)}</b>
          </li>
        ))}
      </ul>
      <p>
        No alarm of {kinds.length > 1 ? 'these kinds' : 'this kind'} is shown, sounded or recorded until
        someone switches it on again.
      </p>
    </FormDialog>
  );
}
