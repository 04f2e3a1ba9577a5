import {
  LARGE_BOX_PX,
  layOutPaper,
  type PaperMark,
  SECOND_MS,
  STANDARD_SCALE,
  type Size,
} from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { alarmMarks, loadStrip, type LoadedStrip } from '../alarms/strip';
import { PaperSheet } from '../paper/paper-sheet';
import { nowMs } from '../state/clock';
import { Loaded, Placeholder } from '../ui/loaded';
import { useResource } from '../ui/use-resource';
import { useSize } from '../ui/use-size';

const MAX_LEADS = 2;
const MIN_ROW_PX = 7 * LARGE_BOX_PX;
/** A strip goes on for 10 s after its alarm, so a new one is still growing. */
const GROWING_MS = 15 * SECOND_MS;
const REFRESH_MS = 2 * SECOND_MS;

/** The ECG around an alarm, in lines one under another like a page of text. */
export function AlarmStrip({ alarm }: { alarm: Alarm }): JSX.Element {
  const [room, size] = useSize();
  const isGrowing = nowMs.peek() - alarm.raisedAt < GROWING_MS;
  const resource = useResource(() => loadStrip(alarm), [alarm.id], isGrowing ? REFRESH_MS : undefined);
  return (
    <div ref={room} class="on-paper scrolls alarm-strip" tabindex={0} role="group" aria-label="Strip">
      <Loaded resource={resource}>
        {(strip) => <Lines {...strip} room={size} marks={alarmMarks(alarm)} />}
      </Loaded>
    </div>
  );
}

function Lines({
  waveform,
  known,
  room,
  marks,
}: LoadedStrip & { room: Size; marks: PaperMark[] }): JSX.Element | null {
  const leads = waveform.leadsWithin(known).slice(0, MAX_LEADS);
  const { shownMs } = layOutPaper(room, leads, STANDARD_SCALE);
  if (leads.length === 0) return <Placeholder>No signal is stored for this time.</Placeholder>;
  if (shownMs === 0) return null;
  const lineCount = Math.ceil((known.toMs - known.fromMs) / shownMs);
  const heightPx = Math.max(
    Math.floor(room.heightPx / lineCount),
    leads.length * MIN_ROW_PX + 2 * LARGE_BOX_PX,
  );
  const layout = layOutPaper({ ...room, heightPx }, leads, STANDARD_SCALE);
  return (
    <>
      {Array.from({ length: lineCount }, (_, line) => (
        <PaperSheet {...{ waveform, layout, known, marks }} fromMs={known.fromMs + line * shownMs} filtered />
      ))}
    </>
  );
}
