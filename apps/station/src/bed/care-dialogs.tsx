import { formatDuration, MINUTE_MS } from '@wardbeat/display';
import type { Bed, Patient } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { api } from '../api/routes';
import { bedName } from '../state/beds';
import { nowMs } from '../state/clock';
import { homeWard, navigate } from '../state/navigation';
import { linkTo } from '../state/route';
import { NoteField, TextField, textIn } from '../ui/fields';
import { FormDialog } from '../ui/form-dialog';
import { MoveDialog } from './move-dialog';

interface CareDialogProps {
  bed: Bed;
  onClose: () => void;
}

const STANDBY_MINUTES = [15, 30, 60, 120, 240, 480];

function patientIn(fields: FormData): Patient {
  return {
    name: textIn(fields, 'name'),
    recordNumber: textIn(fields, 'recordNumber'),
    note: textIn(fields, 'note'),
  };
}

function PatientFields({ label, patient }: Partial<Bed>): JSX.Element {
  return (
    <>
      <TextField title="Name" name="name" initial={patient?.name} autofocus />
      <TextField title="Record number" name="recordNumber" initial={patient?.recordNumber} />
      <TextField title="Label, shown on every station of the ward" name="label" initial={label} />
      <NoteField initial={patient?.note} />
    </>
  );
}

function AdmitDialog({ bed, onClose }: CareDialogProps): JSX.Element {
  const admit = (fields: FormData): Promise<Bed> =>
    api.admit(bed, textIn(fields, 'label'), patientIn(fields));
  return (
    <FormDialog
      title={`Admit a new patient to ${bedName(bed)}`}
      submitLabel="Admit"
      onSubmit={admit}
      onClose={onClose}
    >
      <p class="soft">
        {bed.state !== 'discharged' && 'This ends the present stay and closes its alarms. '}
        The new patient starts with the ward’s limits, no learned beat shapes and no history.
      </p>
      <PatientFields />
    </FormDialog>
  );
}

function PatientDialog({ bed, onClose }: CareDialogProps): JSX.Element {
  async function save(fields: FormData): Promise<void> {
    await api.setPatient(bed, patientIn(fields));
    if (textIn(fields, 'label') !== bed.label) await api.relabel(bed, textIn(fields, 'label'));
  }
  return (
    <FormDialog title={`Patient in ${bedName(bed)}`} submitLabel="Save" onSubmit={save} onClose={onClose}>
      <PatientFields {...bed} />
    </FormDialog>
  );
}

function StandbyDialog({ bed, onClose }: CareDialogProps): JSX.Element {
  function standBy(fields: FormData): Promise<Bed> {
    const minutes = Number(fields.get('minutes'));
    const until = minutes > 0 ? Math.round(nowMs.peek() + minutes * MINUTE_MS) : null;
    return api.standBy(bed, { reason: textIn(fields, 'reason'), until });
  }
  return (
    <FormDialog
      title={`Put ${bedName(bed)} in standby?`}
      submitLabel="Stop monitoring"
      onSubmit={standBy}
      onClose={onClose}
    >
      <p class="soft">Nothing is recorded and no alarm is raised until monitoring resumes.</p>
      <TextField title="Reason" name="reason" autofocus />
      <label class="field">
        <span>Resume</span>
        <select class="input" name="minutes">
          <option value="">When someone asks for it</option>
          {STANDBY_MINUTES.map((minutes) => (
            <option value={minutes}>By itself, after {formatDuration(minutes * MINUTE_MS)}</option>
          ))}
        </select>
      </label>
    </FormDialog>
  );
}

function DischargeDialog({ bed, onClose }: CareDialogProps): JSX.Element {
  const discharge = (): Promise<Bed> => api.actOnBed(bed, 'discharge');
  return (
    <FormDialog
      title={`Discharge from ${bedName(bed)}?`}
      submitLabel="Discharge"
      onSubmit={discharge}
      onClose={onClose}
    >
      <p class="soft">
        Monitoring stops until the next admission. The stay’s review and report remain under Stays, where the
        discharge can be undone.
      </p>
    </FormDialog>
  );
}

function RemoveDialog({ bed, onClose }: CareDialogProps): JSX.Element {
  const remove = (): Promise<void> => api.removeBed(bed).then(() => navigate(linkTo.ward(homeWard.value)));
  return (
    <FormDialog title={`Remove ${bedName(bed)}?`} submitLabel="Remove" onSubmit={remove} onClose={onClose}>
      <p class="soft">The bed leaves every station. It comes back when its device next sends a frame.</p>
    </FormDialog>
  );
}

export const CARE_DIALOGS = {
  admit: AdmitDialog,
  patient: PatientDialog,
  move: MoveDialog,
  standby: StandbyDialog,
  discharge: DischargeDialog,
  remove: RemoveDialog,
};
