import { formatDuration, HOUR_MS } from '@wardbeat/display';
import type { StayDetails } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api, type StayId } from '../api/routes';
import { linkTo } from '../state/route';
import { Segments } from '../ui/choice';
import { Loaded } from '../ui/loaded';
import { useResource } from '../ui/use-resource';
import { loadReport } from './load-report';
import { PagesView } from './pages-view';

const LENGTHS_MS = [8, 12, 24, Infinity].map((hours) => hours * HOUR_MS);

export function ReportView({ id }: { id: StayId }): JSX.Element {
  return <Loaded resource={useResource(() => api.stay(id), [])}>{(stay) => <Report stay={stay} />}</Loaded>;
}

function Report({ stay }: { stay: StayDetails }): JSX.Element {
  const goesOn = stay.dischargedAt === null;
  const [lengthMs, setLengthMs] = useState(goesOn ? LENGTHS_MS[0] : Infinity);
  const { value, problem } = useResource(
    async () => ({ lengthMs, pages: await loadReport(stay, lengthMs) }),
    [lengthMs],
  );
  return (
    <PagesView
      title="ECG report"
      fileName={`${stay.ward}-${stay.bed}-report.html`}
      pages={value?.lengthMs === lengthMs ? value.pages : undefined}
      problem={problem}
      back={
        goesOn
          ? { link: linkTo.bed(stay), text: 'Back to the bed' }
          : { link: linkTo.stay(stay), text: 'Review' }
      }
    >
      {!stay.recording && (
        <Segments
          label="Length of the report"
          options={LENGTHS_MS}
          value={lengthMs}
          nameOf={(ms) => (ms === Infinity ? 'Whole stay' : formatDuration(ms))}
          onChange={setLengthMs}
        />
      )}
    </PagesView>
  );
}
