import { formatInputTime, layOutPaper } from '@wardbeat/display';
import type { Alarm, Bed } from '@wardbeat/protocol';
import { DraftingCompass, Maximize2, Minimize2, Play, Snowflake } from 'lucide-preact';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { nowMs } from '../state/clock';
import type { LiveBed } from '../state/live-bed';
import { homeWard, navigate } from '../state/navigation';
import { paperScale } from '../state/preferences';
import { linkTo } from '../state/route';
import { SignalCover, traceState } from '../trace/signal-cover';
import { Button } from '../ui/button';
import { useShortcuts } from '../ui/use-shortcuts';
import { useSize } from '../ui/use-size';
import { FrozenPaper } from './frozen-paper';
import { LivePaper } from './live-paper';
import type { ReviewTime } from './review-time';
import { ScaleControls } from './scale-controls';
import { Scrubber } from './scrubber';

/** An arrow key or button moves the paper by this share of its width. */
const STEP_SHARE = 0.5;
const MAX_LEADS_ABOVE_PANELS = 5;
/** A year that is still being typed lies before this. */
const EARLIEST_TYPED_TIME = '2000-01-01T00:00';

interface BedPaperProps {
  bed: Bed;
  live: LiveBed;
  reviewMs: ReviewTime;
  alarms: readonly Alarm[];
}

/** All leads on ECG paper: sweeping on black while live, and as ink on white while frozen. */
export function BedPaper({ bed, live, reviewMs, alarms }: BedPaperProps): JSX.Element {
  const [room, size] = useSize();
  const [showsCalipers, setShowsCalipers] = useState(false);
  const [isEnlarged, setEnlarged] = useState((bed.signal?.leads.length ?? 0) > MAX_LEADS_ABOVE_PANELS);
  const layout = layOutPaper(size, live.leads.value, paperScale.value);
  const atMs = reviewMs.value;
  const isFrozen = atMs !== null;
  const state = traceState(bed, live);
  useEffect(() => setShowsCalipers((shown) => shown && isFrozen), [isFrozen]);

  const newestMs = (): number => live.waveform.span?.toMs ?? bed.lastSampleAt ?? nowMs.peek();
  const shownMiddleMs = (): number => reviewMs.peek() ?? newestMs() - layout.shownMs / 2;
  const goTo = (timeMs: number): void =>
    void (reviewMs.value = Math.min(timeMs, Math.max(newestMs(), nowMs.peek())));
  const step = (direction: number): void => goTo(shownMiddleMs() + direction * STEP_SHARE * layout.shownMs);
  const toggleFreeze = (): void => void (reviewMs.value = isFrozen ? null : shownMiddleMs());

  function toggleCalipers(): void {
    goTo(shownMiddleMs());
    setShowsCalipers(!showsCalipers);
  }

  useShortcuts({
    f: toggleFreeze,
    c: toggleCalipers,
    arrowleft: () => step(-1),
    arrowright: () => isFrozen && step(1),
    escape: () => (isFrozen ? toggleFreeze() : navigate(linkTo.ward(homeWard.value))),
  });

  return (
    <section class="card bed-paper" aria-label="ECG" data-enlarged={isEnlarged}>
      <div class="row wraps paper-toolbar">
        <Button
          icon={isFrozen ? Play : Snowflake}
          look={isFrozen ? 'primary' : undefined}
          onClick={toggleFreeze}
        >
          {isFrozen ? 'Back to live' : 'Freeze'}
        </Button>
        <Button icon={DraftingCompass} aria-pressed={showsCalipers} onClick={toggleCalipers}>
          Calipers
        </Button>
        <p class="paper-state" role="status" data-live={!isFrozen && state === 'live'}>
          {isFrozen ? 'Frozen, not live' : state === 'live' && 'Live'}
        </p>
        {isFrozen && <TimeField atMs={atMs} onPick={goTo} />}
        <div class="row push-right">
          <ScaleControls />
          <Button
            icon={isEnlarged ? Minimize2 : Maximize2}
            label={isEnlarged ? 'Show the panels again' : 'Enlarge the paper'}
            onClick={() => setEnlarged(!isEnlarged)}
          />
        </div>
      </div>
      <div class="paper-room" data-trace={isFrozen ? undefined : state}>
        <div ref={room} class="paper-scroller" tabindex={0} role="group" aria-label="ECG paper">
          {size.widthPx > 0 && !isFrozen && <LivePaper live={live} layout={layout} />}
          {size.widthPx > 0 && isFrozen && (
            <FrozenPaper stay={bed} {...{ live, atMs, size, alarms, showsCalipers }} onScroll={goTo} />
          )}
        </div>
        {!isFrozen && <SignalCover bed={bed} state={state} />}
      </div>
      <Scrubber bed={bed} newestMs={newestMs} atMs={atMs} alarms={alarms} onPick={goTo} onStep={step} />
    </section>
  );
}

function TimeField({ atMs, onPick }: { atMs: number; onPick: (timeMs: number) => void }): JSX.Element {
  return (
    <input
      class="input"
      type="datetime-local"
      step={1}
      required
      min={EARLIEST_TYPED_TIME}
      aria-label="Go to a time"
      value={formatInputTime(atMs)}
      onChange={({ currentTarget }) =>
        currentTarget.validity.valid && onPick(Date.parse(currentTarget.value))
      }
    />
  );
}
