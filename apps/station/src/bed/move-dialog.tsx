import { type Bed, bedKey } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { api } from '../api/routes';
import { bedName, beds, bedsByKey, wards, whoIsIn } from '../state/beds';
import { navigate } from '../state/navigation';
import { linkTo } from '../state/route';
import { FormDialog } from '../ui/form-dialog';

/** A transfer to a free or new bed, or a swap with an occupied one. */
export function MoveDialog({ bed, onClose }: { bed: Bed; onClose: () => void }): JSX.Element {
  const [target, setTarget] = useState({ ward: bed.ward, bed: '' });
  const listId = useId();
  const known = bedsByKey.value.get(bedKey(target));
  const other = known?.state === 'discharged' || known === bed ? undefined : known;
  const choices = {
    ward: wards.value,
    bed: beds.value.filter((each) => each.ward === target.ward && each !== bed).map((each) => each.bed),
  };
  const move = async (): Promise<void> =>
    navigate(linkTo.bed(await api.move(bed, other ? 'swap' : 'transfer', target)));
  return (
    <FormDialog
      title={`Move ${whoIsIn(bed) || 'the patient'} from ${bedName(bed)}`}
      submitLabel={other ? 'Swap' : 'Transfer'}
      onSubmit={move}
      onClose={onClose}
    >
      {(['ward', 'bed'] as const).map((part) => (
        <label class="field">
          <span>To {part}</span>
          <input
            class="input"
            list={listId + part}
            value={target[part]}
            required
            autocomplete="off"
            autofocus={part === 'bed'}
            onInput={({ currentTarget }) => setTarget({ ...target, [part]: currentTarget.value.trim() })}
          />
          <datalist id={listId + part}>
            {choices[part].map((name) => (
              <option value={name} />
            ))}
          </datalist>
        </label>
      ))}
      <p role="status">
        {other &&
          `That bed is occupied${whoIsIn(other) && ` by ${whoIsIn(other)}`}: the two patients swap beds.`}
        {!known && target.bed && 'There is no such bed yet: it will be added.'}
      </p>
      <p class="soft">
        History, alarms, limits and learned shapes go along. A device that goes along must be set to send to
        the new bed.
      </p>
    </FormDialog>
  );
}
