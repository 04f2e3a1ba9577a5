import { formatDuration, HOUR_MS } from '@wardbeat/display';
import type { Bed } from '@wardbeat/protocol';
import { documentOf } from '@wardbeat/report';
import { ArrowLeft, Download, Printer } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { linkTo } from '../state/route';
import { Button } from '../ui/button';
import { Segments } from '../ui/choice';
import { Loaded } from '../ui/loaded';
import { saveFile } from '../ui/save-file';
import { useResource } from '../ui/use-resource';
import { loadReport } from './load-report';
import { usePrintedPages } from './printing';

const LENGTHS_MS = [8, 12, 24, Infinity].map((hours) => hours * HOUR_MS);

export function ReportView({ bed }: { bed: Bed }): JSX.Element {
  const [lengthMs, setLengthMs] = useState(LENGTHS_MS[0]);
  const resource = useResource(
    async () => ({ lengthMs, pages: await loadReport(bed, lengthMs) }),
    [lengthMs],
  );
  // The report of another length must not be printed for this one.
  const pages = resource.value?.lengthMs === lengthMs ? resource.value.pages : undefined;
  usePrintedPages(() => pages);
  const save = (html: string): void =>
    saveFile(
      new Blob([documentOf('ECG report', { html })], { type: 'text/html' }),
      `${bed.ward}-${bed.bed}-report.html`,
    );
  return (
    <div class="report-view scrolls">
      <div class="row wraps report-toolbar">
        <a class="button" href={linkTo.bed(bed)}>
          <ArrowLeft /> Back to the bed
        </a>
        <span class="push-right">
          <Segments
            label="Length of the report"
            options={LENGTHS_MS}
            value={lengthMs}
            nameOf={(ms) => (ms === Infinity ? 'Whole stay' : formatDuration(ms))}
            onChange={setLengthMs}
          />
        </span>
        <Button icon={Download} disabled={!pages} onClick={() => pages && save(pages)}>
          Save
        </Button>
        <Button icon={Printer} look="primary" disabled={!pages} onClick={() => print()}>
          Print
        </Button>
      </div>
      <p class="report-toolbar soft">
        While the print dialog is open, this screen shows and sounds no alarms.
      </p>
      <Loaded resource={{ problem: resource.problem, value: pages }}>
        {(html) => <div dangerouslySetInnerHTML={{ __html: html }} />}
      </Loaded>
    </div>
  );
}
