import { formatDuration, type TimeSpan } from '@wardbeat/display';
import { MAX_STRIP_MS, type StayAddress } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { api } from '../api/routes';
import { showNews } from '../state/toasts';
import { NoteField, textIn } from '../ui/fields';
import { FormDialog } from '../ui/form-dialog';

interface SaveStripDialogProps {
  stay: StayAddress;
  /** What the paper shows. */
  span: TimeSpan;
  measures: (TimeSpan & { text: string })[];
  onSaved?: () => void;
  onClose: () => void;
}

export function SaveStripDialog({
  stay,
  span,
  measures,
  onSaved,
  onClose,
}: SaveStripDialogProps): JSX.Element {
  const shownMs = Math.min(MAX_STRIP_MS, Math.round(span.toMs - span.fromMs));
  const lengthsMs = [shownMs, ...[MAX_STRIP_MS / 2, MAX_STRIP_MS].filter((ms) => ms > shownMs)];

  async function save(fields: FormData): Promise<void> {
    const lengthMs = Number(fields.get('length'));
    const from = Math.round((span.fromMs + span.toMs - lengthMs) / 2);
    const readings = measures.map(({ fromMs, toMs, text }) => ({ from: fromMs, to: toMs, text }));
    await api.saveStrip(stay, {
      from,
      to: from + lengthMs,
      note: textIn(fields, 'note'),
      measures: readings,
    });
    showNews('Saved under Strips, in the stay’s review');
    onSaved?.();
  }

  return (
    <FormDialog title="Save a strip" submitLabel="Save" onSubmit={save} onClose={onClose}>
      <NoteField autofocus />
      <label class="field">
        <span>Length</span>
        <select class="input" name="length">
          {lengthsMs.map((ms) => (
            <option value={ms}>
              {formatDuration(ms)}
              {ms === shownMs && ', as shown'}
            </option>
          ))}
        </select>
      </label>
      {measures.map(({ text }) => (
        <p class="soft">Calipers: {text}</p>
      ))}
    </FormDialog>
  );
}
