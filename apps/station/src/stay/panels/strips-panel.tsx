import { formatDuration } from '@wardbeat/display';
import type { SavedStrip } from '@wardbeat/protocol';
import { Trash2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/routes';
import { linkTo } from '../../state/route';
import { mayAct } from '../../state/session';
import { Button } from '../../ui/button';
import { FormDialog } from '../../ui/form-dialog';
import { useResource } from '../../ui/use-resource';
import type { Workspace } from '../workspace';
import { RemarkTable } from './remark-table';

function describe({ from, to, note, measures }: SavedStrip): string {
  return [formatDuration(to - from), ...measures.map(({ text }) => text), note].filter(Boolean).join(' · ');
}

export function StripsPanel(workspace: Workspace): JSX.Element {
  const { stay, revision } = workspace;
  const strips = useResource(() => api.savedStrips(stay), [revision.value]);
  const [doomed, setDoomed] = useState<SavedStrip | null>(null);
  return (
    <div class="panel">
      <p class="soft">
        A saved strip is kept as long as the alarms are, after the waveform around it has gone.
      </p>
      <RemarkTable
        remarks={strips}
        workspace={workspace}
        whenEmpty="No strips. Press Save strip on the paper."
        timeOf={({ from, to }) => (from + to) / 2}
        textOf={describe}
        buttonsOf={(strip) => (
          <>
            <a class="button" href={linkTo.strip(stay, strip.id)}>
              Open
            </a>
            {mayAct.value && <Button icon={Trash2} label="Delete" onClick={() => setDoomed(strip)} />}
          </>
        )}
      />
      {doomed && (
        <FormDialog
          title="Delete this strip?"
          submitLabel="Delete"
          onSubmit={() => api.deleteStrip(stay, doomed.id).then(strips.reload)}
          onClose={() => setDoomed(null)}
        >
          <p class="soft remark-text">{describe(doomed)}</p>
        </FormDialog>
      )}
    </div>
  );
}
