import { formatDuration, HOUR_MS, SECOND_MS } from '@wardbeat/display';
import type { Bed } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { loadTrend, TREND_SERIES } from '../../charts/trend';
import { TrendChart } from '../../charts/trend-chart';
import { Segments } from '../../ui/choice';
import { Loaded } from '../../ui/loaded';
import { useResource } from '../../ui/use-resource';
import type { ReviewTime } from '../review-time';

const RANGES_MS = [0.25, 1, 8, 24].map((hours) => hours * HOUR_MS);
const POINTS = 480;
const REFRESH_MS = 10 * SECOND_MS;

export function TrendsPanel({ bed, reviewMs }: { bed: Bed; reviewMs: ReviewTime }): JSX.Element {
  const [rangeMs, setRangeMs] = useState(HOUR_MS);
  const resource = useResource(() => loadTrend(bed, rangeMs, POINTS), [rangeMs], REFRESH_MS);
  return (
    <div class="panel">
      <div class="row">
        <p class="soft">Click a chart to see the ECG of that moment. Burdens cover the hour before it.</p>
        <span class="push-right">
          <Segments
            label="Time range"
            options={RANGES_MS}
            value={rangeMs}
            nameOf={formatDuration}
            onChange={setRangeMs}
          />
        </span>
      </div>
      <Loaded resource={resource}>
        {(trend) => (
          <div class="trends">
            {TREND_SERIES.map((series) => (
              <TrendChart
                trend={trend}
                series={series}
                cursorMs={reviewMs.value ?? undefined}
                onPick={(timeMs) => (reviewMs.value = timeMs)}
              />
            ))}
          </div>
        )}
      </Loaded>
    </div>
  );
}
