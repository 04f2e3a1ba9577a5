import { formatTime, SECOND_MS } from '@wardbeat/display';
import type { Bed, WaveletBands } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { recentSpan } from '../../api/history';
import { api } from '../../api/routes';
import { Loaded } from '../../ui/loaded';
import { useResource } from '../../ui/use-resource';
import { useThrottled } from '../../ui/use-throttled';
import type { ReviewTime } from '../review-time';

const SHOWN_MS = 10 * SECOND_MS;
const REFRESH_MS = 3 * SECOND_MS;

interface WaveletPanelProps {
  bed: Bed;
  lead?: string;
  reviewMs: ReviewTime;
}

/** The last seconds of one lead, or those on the frozen paper, split into frequency bands. */
export function WaveletPanel({ bed, lead, reviewMs }: WaveletPanelProps): JSX.Element {
  const atMs = useThrottled(reviewMs.value ?? 0);
  async function load(): Promise<WaveletBands> {
    const span = atMs
      ? { fromMs: atMs - SHOWN_MS / 2, toMs: atMs + SHOWN_MS / 2 }
      : await recentSpan(bed, SHOWN_MS);
    return api.waveletBands(bed, span, lead);
  }
  const resource = useResource(load, [atMs, lead], atMs ? undefined : REFRESH_MS);
  return (
    <Loaded resource={resource}>
      {({ t, lead: shownLead, wavelet, bands }) => (
        <div class="panel">
          <p class="soft">
            Lead {shownLead} from {formatTime(t)}, split by the {wavelet} wavelet. Each band has its own
            scale.
          </p>
          <div class="bands">
            {bands.map((band) => (
              <Band key={band.name} band={band} />
            ))}
          </div>
        </div>
      )}
    </Loaded>
  );
}

const roundHz = (hz: number): number => Number(hz.toPrecision(hz < 100 ? 2 : 3));

function Band({ band }: { band: WaveletBands['bands'][number] }): JSX.Element {
  const { name, lowHz, highHz, coefficients } = band;
  const [low, high] = [Math.min(...coefficients), Math.max(...coefficients)];
  const points = coefficients.map(
    (value, index) => `${index + 0.5},${((high - value) / (high - low || 1)).toFixed(3)}`,
  );
  return (
    <div class="band">
      <b>{name}</b>
      <span class="soft">
        {roundHz(lowHz)}–{roundHz(highHz)} Hz
      </span>
      <svg viewBox={`0 0 ${coefficients.length} 1`} preserveAspectRatio="none" aria-hidden>
        <polyline points={points.join(' ')} />
      </svg>
    </div>
  );
}
