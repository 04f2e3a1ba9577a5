import { BEAT_NAMES, plural } from '@wardbeat/display';
import type { Correction } from '@wardbeat/protocol';
import { Download, Undo2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { api } from '../../api/routes';
import { mayAct } from '../../state/session';
import { attempt } from '../../state/toasts';
import { Button } from '../../ui/button';
import { download } from '../../ui/save-file';
import { useResource } from '../../ui/use-resource';
import type { Workspace } from '../workspace';
import { RemarkTable } from './remark-table';

export function CorrectionsPanel(workspace: Workspace): JSX.Element {
  const { stay, span, revision } = workspace;
  const corrections = useResource(() => api.corrections(stay), [revision.value]);
  const undo = ({ id }: Correction): void =>
    void attempt(api.undoCorrection(stay, id)).then(() => revision.value++);
  const save = (url: string): void => void attempt(download(url));
  return (
    <div class="panel">
      <div class="row wraps">
        <p class="soft">
          Corrections count in the review, the report and exports.{' '}
          {stay.dischargedAt === null
            ? 'That of a whole shape also holds for later beats, and so for later alarms.'
            : 'They change no alarm.'}
        </p>
        {stay.recording && (
          <span class="row wraps push-right">
            <Button icon={Download} onClick={() => save(api.annotationsUrl(stay))}>
              Annotation file
            </Button>
            <Button icon={Download} onClick={() => save(api.exportUrl(stay, span, 'wfdb'))}>
              WFDB record with annotations
            </Button>
          </span>
        )}
      </div>
      <RemarkTable
        remarks={corrections}
        workspace={workspace}
        whenEmpty="No corrections. Click a beat’s letter on the paper, then its right label."
        timeOf={({ t }) => t}
        textOf={({ label, beats, family }) =>
          `${BEAT_NAMES[label]}: ${plural(beats, 'beat')}${family ? ' of this shape' : ''}`
        }
        buttonsOf={(correction) =>
          mayAct.value && (
            <Button icon={Undo2} onClick={() => undo(correction)}>
              Undo
            </Button>
          )
        }
      />
    </div>
  );
}
