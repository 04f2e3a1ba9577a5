import { useSignal } from '@preact/signals';
import { formatDayAndTime, formatDuration, SECOND_MS } from '@wardbeat/display';
import type { StayAddress, StayDetails } from '@wardbeat/protocol';
import { ArrowLeft, Download, FileText } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { spanOfStay } from '../api/history';
import { api } from '../api/routes';
import { ExportDialog } from '../bed/export-dialog';
import { AlarmsPanel } from '../bed/panels/alarms-panel';
import { clockOf } from '../report/heading';
import { bedName, whoIsIn } from '../state/beds';
import { linkTo } from '../state/route';
import { showProblem } from '../state/toasts';
import { Button } from '../ui/button';
import { Loaded } from '../ui/loaded';
import { Tabs } from '../ui/tabs';
import { useResource } from '../ui/use-resource';
import { DisclosurePanel } from './disclosure/disclosure-panel';
import { CorrectionsPanel } from './panels/corrections-panel';
import { DisagreementsPanel } from './panels/disagreements-panel';
import { IntervalsPanel } from './panels/intervals-panel';
import { StripsPanel } from './panels/strips-panel';
import { StayPaper } from './stay-paper';
import type { Workspace } from './workspace';

const REFRESH_MS = 10 * SECOND_MS;
/** The paper opens this far from an end of the signal, and so is full. */
const MARGIN_MS = 8 * SECOND_MS;

/** The review of a stay that goes on, of one that has ended, or of a recording. */
export function StayView({ id, atMs }: { id: StayAddress; atMs?: number }): JSX.Element {
  const { value, problem } = useResource(() => api.stay(id), [], REFRESH_MS);
  // A refresh that fails must not cost the reviewer their place.
  const known = useRef(value);
  known.current = value ?? known.current;
  useEffect(() => void (problem && known.current && showProblem(problem)), [problem]);
  return (
    <Loaded resource={{ value: known.current, problem }}>
      {(stay) => <Review stay={stay} openAtMs={atMs} />}
    </Loaded>
  );
}

function Review({ stay, openAtMs }: { stay: StayDetails; openAtMs?: number }): JSX.Element {
  const [span, clock] = [spanOfStay(stay), clockOf(stay)];
  const within = (timeMs: number): number => Math.round(Math.max(span.fromMs, Math.min(span.toMs, timeMs)));
  const usualMs =
    stay.dischargedAt === null
      ? (stay.lastSampleAt ?? span.toMs) - MARGIN_MS
      : (stay.firstSampleAt ?? span.fromMs) + MARGIN_MS;
  const atMs = useSignal(within(openAtMs ?? usualMs));
  const goTo = (timeMs: number): void => void (atMs.value = within(timeMs));
  useEffect(() => void (openAtMs && goTo(openAtMs)), [openAtMs]);
  const revision = useSignal(0);
  const alarms = useResource(
    async () => (await api.alarmsOfStay(stay, { fromMs: 0, toMs: span.toMs + REFRESH_MS })).reverse(),
    [stay.lastSampleAt],
  );
  const reference = useResource(async () => (stay.recording?.hasReference ? api.reference(stay) : []), []);
  const workspace: Workspace = { stay, span, clock, atMs, revision, reference: reference.value ?? [], goTo };
  const panels = {
    'Full disclosure': <DisclosurePanel {...workspace} />,
    'RR intervals': <IntervalsPanel {...workspace} />,
    Alarms: <AlarmsPanel alarms={alarms} reviewMs={atMs} formatTime={clock.full} />,
    ...(stay.recording?.hasReference && { Disagreements: <DisagreementsPanel {...workspace} /> }),
    Corrections: <CorrectionsPanel {...workspace} />,
    Strips: <StripsPanel {...workspace} />,
  };
  return (
    <div class="stay-view">
      <StayHeader {...workspace} />
      <StayPaper workspace={workspace} alarms={alarms.value ?? []} />
      <Tabs panels={panels} />
    </div>
  );
}

function StayHeader({ stay, span, atMs }: Workspace): JSX.Element {
  const [isExporting, setExporting] = useState(false);
  const { recording, dischargedAt, patient, signal } = stay;
  const course = dischargedAt === null ? 'Review, not live' : `Discharged ${formatDayAndTime(dischargedAt)}`;
  const facts = [
    patient?.recordNumber,
    !recording && course,
    formatDuration(span.toMs - span.fromMs),
    signal && `${Number(signal.fs.toFixed(3))} Hz`,
  ];
  return (
    <div class="row wraps bed-header">
      <a
        class="button icon-only"
        href={dischargedAt === null ? linkTo.bed(stay) : linkTo.stays()}
        aria-label={dischargedAt === null ? 'Back to the bed' : 'Back to the list'}
      >
        <ArrowLeft />
      </a>
      <div class="row bed-title">
        <h1>
          {recording ? (
            stay.label
          ) : (
            <>
              {bedName(stay)} <span>{whoIsIn(stay)}</span>
            </>
          )}
        </h1>
        <p class="soft truncate">{facts.filter(Boolean).join(' · ')}</p>
      </div>
      <div class="row bed-actions">
        {!recording && (
          <Button icon={Download} onClick={() => setExporting(true)}>
            Export
          </Button>
        )}
        <a class="button" href={linkTo.report(stay)}>
          <FileText /> Report
        </a>
      </div>
      {isExporting && <ExportDialog stay={stay} aroundMs={atMs.peek()} onClose={() => setExporting(false)} />}
    </div>
  );
}
