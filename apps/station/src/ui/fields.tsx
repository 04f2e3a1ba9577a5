import type { JSX } from 'preact';

interface TextFieldProps {
  title: string;
  name: string;
  initial?: string;
  autofocus?: boolean;
}

export function TextField({ title, name, initial = '', autofocus }: TextFieldProps): JSX.Element {
  return (
    <label class="field">
      <span>{title}</span>
      <input class="input" name={name} defaultValue={initial} autocomplete="off" autofocus={autofocus} />
    </label>
  );
}

export function NoteField({
  initial = '',
  autofocus,
}: Pick<TextFieldProps, 'initial' | 'autofocus'>): JSX.Element {
  return (
    <label class="field">
      <span>Note</span>
      <textarea class="input" name="note" defaultValue={initial} autofocus={autofocus} />
    </label>
  );
}

export function textIn(fields: FormData, name: string): string {
  return String(fields.get(name)).trim();
}
