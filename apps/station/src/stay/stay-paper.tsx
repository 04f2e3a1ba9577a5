import {
  BEAT_NAMES,
  beatLetter,
  LARGE_BOX_PX,
  layOutPaper,
  SECOND_MS,
  type Sheet,
  spanOfSheet,
  xOnSheet,
} from '@wardbeat/display';
import type { Alarm, BeatLabel, ReviewedBeat } from '@wardbeat/protocol';
import { itemsIn } from '@wardbeat/report';
import { DraftingCompass } from 'lucide-preact';
import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { api } from '../api/routes';
import { FrozenPaper } from '../bed/frozen-paper';
import { ScaleControls } from '../bed/scale-controls';
import { paperScale } from '../state/preferences';
import { mayAct } from '../state/session';
import { attempt, showProblem } from '../state/toasts';
import { Button } from '../ui/button';
import { useShortcuts } from '../ui/use-shortcuts';
import { useSize } from '../ui/use-size';
import type { Workspace } from './workspace';

/** The beat that is chosen lies this close to the middle of the paper. */
const CHOSEN_WITHIN_MS = 150;
const BEAT_WIDTH_PX = 26;
const LETTERS: Partial<Record<BeatLabel, string>> = {
  normal: 'N',
  apb: 'S',
  pvc: 'V',
  fusion: 'F',
  paced: 'P',
  unknown: '?',
};
const KEYS: Record<string, BeatLabel> = {
  n: 'normal',
  s: 'apb',
  v: 'pvc',
  f: 'fusion',
  p: 'paced',
  q: 'unknown',
};

/** The stored ECG, on which a beat can be chosen and given another label. */
export function StayPaper({ workspace, alarms }: { workspace: Workspace; alarms: Alarm[] }): JSX.Element {
  const { stay, span, clock, atMs, revision, goTo } = workspace;
  const [room, size] = useSize();
  const [showsCalipers, setShowsCalipers] = useState(false);
  const [family, setFamily] = useState(false);
  const [isBusy, setBusy] = useState(false);
  const shownBeats = useRef<ReviewedBeat[]>([]);
  const { shownMs } = layOutPaper(size, [], paperScale.value);

  async function correct(label: BeatLabel): Promise<void> {
    const beat = chosenAmong(shownBeats.current, atMs.peek());
    if (!mayAct.value || isBusy) return;
    if (!beat) return showProblem('Click a beat’s letter first.');
    setBusy(true);
    await attempt(api.correct(stay, { t: beat.t, label, family }));
    setBusy(false);
    revision.value++;
  }

  function stepToBeat(direction: 1 | -1): void {
    const ahead = shownBeats.current.filter(({ t }) => direction * (t - atMs.peek()) > 0);
    goTo(ahead.at(direction > 0 ? 0 : -1)?.t ?? atMs.peek() + (direction * shownMs) / 2);
  }

  useShortcuts({
    c: () => setShowsCalipers(!showsCalipers),
    arrowleft: () => goTo(atMs.peek() - shownMs / 2),
    arrowright: () => goTo(atMs.peek() + shownMs / 2),
    ',': () => stepToBeat(-1),
    '.': () => stepToBeat(1),
    ...Object.fromEntries(
      Object.entries(KEYS).map(([key, label]) => [
        key,
        ({ repeat }: KeyboardEvent) => repeat || correct(label),
      ]),
    ),
  });

  function overlay(sheet: Sheet): JSX.Element {
    shownBeats.current = sheet.waveform.beatsWithin(spanOfSheet(sheet));
    return <BeatMarks sheet={sheet} beats={shownBeats.current} workspace={workspace} />;
  }

  return (
    <section class="card bed-paper" aria-label="ECG">
      <div class="row wraps paper-toolbar">
        <Button
          icon={DraftingCompass}
          aria-pressed={showsCalipers}
          onClick={() => setShowsCalipers(!showsCalipers)}
        >
          Calipers
        </Button>
        {mayAct.value && (
          <div class="row" role="group" aria-label="Label of the chosen beat" aria-busy={isBusy}>
            <span class="caption">Relabel as</span>
            {Object.values(KEYS).map((label) => (
              <Button label={BEAT_NAMES[label]} disabled={isBusy} onClick={() => void correct(label)}>
                {LETTERS[label]}
              </Button>
            ))}
            <label class="row">
              <input type="checkbox" checked={family} onChange={() => setFamily(!family)} /> Every beat of its
              shape
            </label>
          </div>
        )}
        <div class="row push-right">
          <ScaleControls />
        </div>
      </div>
      <div class="paper-room">
        <div ref={room} class="paper-scroller" tabindex={0} role="group" aria-label="ECG paper">
          {size.widthPx > 0 && (
            <FrozenPaper
              {...{ stay, size, alarms, showsCalipers, overlay }}
              atMs={atMs.value}
              revision={revision.value}
              onScroll={goTo}
              onSaved={() => revision.value++}
            />
          )}
        </div>
      </div>
      <div class="row scrubber">
        <time>{clock.full(atMs.value)}</time>
        <div class="scrubber-track">
          <input
            type="range"
            aria-label="Time shown"
            aria-valuetext={clock.full(atMs.value)}
            min={0}
            max={Math.ceil((span.toMs - span.fromMs) / SECOND_MS)}
            value={Math.floor((atMs.value - span.fromMs) / SECOND_MS)}
            onInput={({ currentTarget }) => goTo(span.fromMs + currentTarget.valueAsNumber * SECOND_MS)}
            onKeyDown={(event) => event.key.startsWith('Arrow') && event.stopPropagation()}
          />
        </div>
        <span class="caption">{clock.full(span.toMs)}</span>
      </div>
    </section>
  );
}

function chosenAmong(beats: readonly ReviewedBeat[], atMs: number): ReviewedBeat | undefined {
  const distance = ({ t }: ReviewedBeat): number => Math.abs(t - atMs);
  return beats
    .filter((beat) => distance(beat) <= CHOSEN_WITHIN_MS)
    .sort((a, b) => distance(a) - distance(b))[0];
}

interface BeatMarksProps {
  sheet: Sheet;
  beats: ReviewedBeat[];
  workspace: Workspace;
}

/** The chosen beat, the analysis's own letter where it was corrected, and the reference's letters below. */
function BeatMarks({ sheet, beats, workspace: { atMs, reference, goTo } }: BeatMarksProps): JSX.Element {
  const x = xOnSheet(sheet);
  const chosen = chosenAmong(beats, atMs.value);
  const referenceY = sheet.layout.heightPx - LARGE_BOX_PX;
  return (
    <>
      {chosen && (
        <rect
          class="chosen-beat"
          x={x(chosen.t) - BEAT_WIDTH_PX / 2}
          width={BEAT_WIDTH_PX}
          height={sheet.layout.heightPx}
        />
      )}
      {beats.map((beat) => (
        <g key={beat.t} transform={`translate(${x(beat.t)} 0)`}>
          {beat.original && (
            <text class="original-letter" x={8} y={14}>
              {beatLetter(beat.original)}
            </text>
          )}
          <rect
            class="beat-handle"
            x={-BEAT_WIDTH_PX / 2}
            width={BEAT_WIDTH_PX}
            height={1.5 * LARGE_BOX_PX}
            onPointerDown={(event) => event.stopPropagation()}
            onClick={() => goTo(beat.t)}
          />
        </g>
      ))}
      {reference.length > 0 && (
        <text x={4} y={referenceY}>
          Ref.
        </text>
      )}
      {itemsIn(reference, spanOfSheet(sheet)).map((beat) => (
        <text class="beat-letter reference-letter" data-class={beat.class} x={x(beat.t)} y={referenceY}>
          {beat.class}
        </text>
      ))}
    </>
  );
}
