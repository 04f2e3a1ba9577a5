import { formatDay, formatMinute } from '@wardbeat/display';
import type { Bed } from '@wardbeat/protocol';
import {
  ArrowLeft,
  ArrowRightLeft,
  CirclePause,
  CirclePlay,
  Download,
  FileText,
  LogOut,
  Pencil,
  ScanSearch,
  Trash2,
  Undo2,
  UserPlus,
} from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../api/routes';
import { alarmsOf } from '../state/alarms';
import { nameInWard, whoIsIn } from '../state/beds';
import { homeWard } from '../state/navigation';
import { linkTo } from '../state/route';
import { mayAct } from '../state/session';
import { attempt } from '../state/toasts';
import { Button } from '../ui/button';
import { Battery } from '../ward/battery';
import { CARE_DIALOGS } from './care-dialogs';
import { ExportDialog } from './export-dialog';
import type { ReviewTime } from './review-time';

type CareAction = keyof typeof CARE_DIALOGS;

function describeBed({ ward, admittedAt, signal, patient, device }: Bed): string {
  const since = admittedAt !== null && `since ${formatDay(admittedAt)}, ${formatMinute(admittedAt)}`;
  return [
    patient?.recordNumber,
    ward,
    since,
    device?.name && `device ${device.name}`,
    signal && `${signal.fs} Hz`,
  ]
    .filter(Boolean)
    .join(' · ');
}

export function BedHeader({ bed, reviewMs }: { bed: Bed; reviewMs: ReviewTime }): JSX.Element {
  const [open, setOpen] = useState<CareAction | 'export' | null>(null);
  const close = (): void => setOpen(null);
  const CareDialog = open && open !== 'export' && CARE_DIALOGS[open];
  const isOccupied = bed.state !== 'discharged';
  return (
    <div class="row wraps bed-header">
      <a class="button icon-only" href={linkTo.ward(homeWard.value)} aria-label="Back to all beds">
        <ArrowLeft />
      </a>
      <div class="row bed-title">
        <h1>
          {nameInWard(bed)} <span>{whoIsIn(bed)}</span>
        </h1>
        {isOccupied && mayAct.value && (
          <Button
            icon={Pencil}
            look="quiet"
            label="Change the name or label"
            onClick={() => setOpen('patient')}
          />
        )}
        <p class="soft truncate">{describeBed(bed)}</p>
        <Battery bed={bed} />
      </div>
      <div class="row bed-actions">
        {mayAct.value && <CareButtons bed={bed} onAsk={setOpen} />}
        {isOccupied && (
          <>
            <Button icon={Download} onClick={() => setOpen('export')}>
              Export
            </Button>
            <a class="button" href={linkTo.stay(bed, reviewMs.value ?? undefined)}>
              <ScanSearch /> Review
            </a>
            <a class="button" href={linkTo.report(bed)}>
              <FileText /> Shift report
            </a>
          </>
        )}
      </div>
      <DeviceQuestion bed={bed} onOther={() => setOpen('admit')} />
      {bed.patient?.note && <p class="patient-note">{bed.patient.note}</p>}
      {CareDialog && <CareDialog bed={bed} onClose={close} />}
      {open === 'export' && <ExportDialog stay={bed} aroundMs={reviewMs.peek()} onClose={close} />}
    </div>
  );
}

function DeviceQuestion({ bed, onOther }: { bed: Bed; onOther: () => void }): JSX.Element | null {
  const alarm = alarmsOf(bed).find(({ kind }) => kind === 'device-changed');
  if (!alarm || !mayAct.value) return null;
  return (
    <div class="notice device-question" role="status">
      <p>{alarm.reason}</p>
      <span class="row wraps push-right">
        <Button onClick={() => void attempt(api.actOnBed(bed, 'same-patient'))}>Same patient</Button>
        <Button onClick={onOther}>Another patient: admit</Button>
      </span>
    </div>
  );
}

function CareButtons({ bed, onAsk }: { bed: Bed; onAsk: (action: CareAction) => void }): JSX.Element {
  const isEmpty = bed.state === 'discharged';
  return (
    <>
      <Button icon={UserPlus} look={isEmpty ? 'primary' : undefined} onClick={() => onAsk('admit')}>
        Admit
      </Button>
      {bed.state === 'monitoring' && (
        <Button icon={CirclePause} onClick={() => onAsk('standby')}>
          Standby
        </Button>
      )}
      {bed.state === 'standby' && (
        <Button icon={CirclePlay} look="primary" onClick={() => void attempt(api.actOnBed(bed, 'resume'))}>
          Resume monitoring
        </Button>
      )}
      {isEmpty ? (
        <a class="button" href={linkTo.stays()}>
          <Undo2 /> Past stays
        </a>
      ) : (
        <Button icon={ArrowRightLeft} onClick={() => onAsk('move')}>
          Move
        </Button>
      )}
      <Button icon={isEmpty ? Trash2 : LogOut} onClick={() => onAsk(isEmpty ? 'remove' : 'discharge')}>
        {isEmpty ? 'Remove bed' : 'Discharge'}
      </Button>
    </>
  );
}
