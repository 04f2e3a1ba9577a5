import { DAY_MS, formatDuration, HOUR_MS, MINUTE_MS, timeTicks, valueTicks } from '@wardbeat/display';
import {
  describeHrvBasis,
  type Findings,
  hrvFacts,
  hrvOf,
  type Interval,
  NO_HRV,
  normalIntervals,
  successivePairs,
  Timeline,
} from '@wardbeat/report';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { loadFindings } from '../../api/history';
import { Segments } from '../../ui/choice';
import { Facts } from '../../ui/facts';
import { Loaded } from '../../ui/loaded';
import { useResource } from '../../ui/use-resource';
import { useThrottled } from '../../ui/use-throttled';
import { pageOf, type Workspace } from '../workspace';
import { type Point, ScatterPlot } from './scatter-plot';

const LENGTHS_MS = [5 * MINUTE_MS, HOUR_MS, DAY_MS];
/** One long pause must not squeeze all other intervals into a line. */
const AXIS_MS = { least: 1200, most: 3000 };

/** The tachogram, the Poincaré plot and the variability of the part of the stay that the paper is on. */
export function IntervalsPanel(workspace: Workspace): JSX.Element {
  const { stay, span, revision } = workspace;
  const [lengthMs, setLengthMs] = useState(HOUR_MS);
  const startMs = useThrottled(pageOf(workspace, lengthMs, MINUTE_MS).fromMs);
  const findings = useResource(
    () =>
      loadFindings(stay, {
        fromMs: Math.max(startMs, span.fromMs),
        toMs: Math.min(startMs + lengthMs, span.toMs),
      }),
    [startMs, lengthMs, revision.value],
  );
  return (
    <div class="panel">
      <div class="row wraps">
        <p class="soft">
          Click a point to see its beat. A point has the colour of the beat that ends its interval.
        </p>
        <span class="push-right">
          <Segments
            label="Time range"
            options={LENGTHS_MS}
            value={lengthMs}
            nameOf={formatDuration}
            onChange={setLengthMs}
          />
        </span>
      </div>
      <Loaded resource={findings}>{(loaded) => <Plots findings={loaded} workspace={workspace} />}</Loaded>
    </div>
  );
}

const lengthOf = ({ fromMs, toMs }: Interval): number => toMs - fromMs;
const pointOf = (x: number, interval: Interval): Point => ({
  x,
  y: lengthOf(interval),
  t: interval.toMs,
  class: interval.closing,
});

function Plots({
  findings,
  workspace: { clock, atMs, goTo },
}: {
  findings: Findings;
  workspace: Workspace;
}): JSX.Element {
  const { tachogram, poincare, hrv, longestMs } = useMemo(() => {
    const timeline = new Timeline(findings);
    const { intervals } = timeline;
    return {
      tachogram: intervals.map((interval) => pointOf(interval.toMs, interval)),
      poincare: successivePairs(intervals).map(([before, interval]) => pointOf(lengthOf(before), interval)),
      hrv: hrvOf(normalIntervals(timeline)),
      longestMs: intervals.reduce((most, interval) => Math.max(most, lengthOf(interval)), AXIS_MS.least),
    };
  }, [findings]);
  const ticks = valueTicks(0, Math.min(longestMs, AXIS_MS.most), 6);
  const rr = { low: 0, high: ticks[ticks.length - 1], ticks, nameOf: String };
  const { span } = findings;
  const time = { low: span.fromMs, high: span.toMs, ticks: timeTicks(span, 8, clock), nameOf: clock.minute };
  return (
    <div class="intervals">
      <ScatterPlot
        title={`RR interval in ms, from ${clock.full(span.fromMs)}`}
        points={tachogram}
        across={time}
        up={rr}
        cursor={atMs.value}
        onPick={goTo}
      />
      <ScatterPlot
        title="Poincaré: each RR against the one before"
        points={poincare}
        across={rr}
        up={rr}
        onPick={goTo}
      />
      <section class="stack" aria-label="Heart rate variability">
        {hrv && <Facts facts={Object.fromEntries(hrvFacts(hrv))} />}
        <p class="soft">{hrv ? describeHrvBasis(hrv) : NO_HRV}</p>
      </section>
    </div>
  );
}
