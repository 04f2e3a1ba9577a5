import type { Alarm, Bed } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { LimitsForm } from '../../limits/limits-form';
import type { LiveBed } from '../../state/live-bed';
import { Placeholder } from '../../ui/loaded';
import { Tabs } from '../../ui/tabs';
import type { Resource } from '../../ui/use-resource';
import type { ReviewTime } from '../review-time';
import { AlarmsPanel } from './alarms-panel';
import { OpinionsPanel } from './opinions-panel';
import { ShapesPanel } from './shapes-panel';
import { TrendsPanel } from './trends-panel';
import { WaveletPanel } from './wavelet-panel';

interface BedPanelsProps {
  bed: Bed;
  live: LiveBed;
  reviewMs: ReviewTime;
  alarms: Resource<Alarm[]>;
}

export function BedPanels({ bed, live, reviewMs, alarms }: BedPanelsProps): JSX.Element {
  const panels = {
    Trends:
      bed.state === 'discharged' ? (
        <Placeholder>The bed is empty.</Placeholder>
      ) : (
        <TrendsPanel bed={bed} reviewMs={reviewMs} />
      ),
    Alarms: <AlarmsPanel alarms={alarms} reviewMs={reviewMs} />,
    'Beat shapes': <ShapesPanel bed={bed} />,
    'Wavelet bands': <WaveletPanel bed={bed} lead={live.bestLead.value} reviewMs={reviewMs} />,
    'Second opinions': <OpinionsPanel bed={bed} />,
    Limits: <LimitsForm scope={{ ward: bed.ward, bed: bed.bed }} />,
  };
  return <Tabs panels={panels} />;
}
