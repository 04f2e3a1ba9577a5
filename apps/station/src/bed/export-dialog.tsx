import { formatInputTime, MINUTE_MS } from '@wardbeat/display';
import type { ExportFormat, StayAddress } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { recentSpan } from '../api/history';
import { api } from '../api/routes';
import { bedName } from '../state/beds';
import { FormDialog } from '../ui/form-dialog';
import { Loaded } from '../ui/loaded';
import { download } from '../ui/save-file';
import { useResource } from '../ui/use-resource';

const SUGGESTED_MS = 10 * MINUTE_MS;
const FORMAT_NAMES: Record<ExportFormat, string> = {
  edf: 'EDF+ with annotations',
  wfdb: 'WFDB record with annotations',
  csv: 'CSV',
  fhir: 'FHIR R4 Observations',
};

interface ExportDialogProps {
  stay: StayAddress;
  /** The frozen time, if any: the suggested range lies around it. */
  aroundMs: number | null;
  onClose: () => void;
}

export function ExportDialog({ stay, aroundMs, onClose }: ExportDialogProps): JSX.Element {
  const suggested = useResource(async () => {
    if (aroundMs === null) return recentSpan(stay, SUGGESTED_MS);
    return { fromMs: aroundMs - SUGGESTED_MS / 2, toMs: aroundMs + SUGGESTED_MS / 2 };
  }, []);

  function save(fields: FormData): Promise<void> {
    const [fromMs, toMs] = ['from', 'to'].map((name) => Date.parse(String(fields.get(name))));
    return download(api.exportUrl(stay, { fromMs, toMs }, fields.get('format') as ExportFormat));
  }

  return (
    <FormDialog
      title={`Export from ${bedName(stay)}`}
      submitLabel="Download"
      onSubmit={save}
      onClose={onClose}
    >
      <Loaded resource={suggested}>
        {({ fromMs, toMs }) => (
          <>
            <TimeField title="From" name="from" initialMs={fromMs} />
            <TimeField title="To" name="to" initialMs={toMs} />
          </>
        )}
      </Loaded>
      <label class="field">
        <span>Format</span>
        <select class="input" name="format">
          {Object.entries(FORMAT_NAMES).map(([format, name]) => (
            <option value={format}>{name}</option>
          ))}
        </select>
      </label>
    </FormDialog>
  );
}

function TimeField({
  title,
  name,
  initialMs,
}: {
  title: string;
  name: string;
  initialMs: number;
}): JSX.Element {
  return (
    <label class="field">
      <span>{title}</span>
      <input
        class="input"
        type="datetime-local"
        step={1}
        name={name}
        defaultValue={formatInputTime(initialMs)}
        required
      />
    </label>
  );
}
