import { DEFAULT_ALARM_LIMITS } from '@wardbeat/alarms';
import { blockEndS } from '@wardbeat/protocol';
import { BedRunner } from '../../apps/monitor/src/analysis/bed-runner';
import { ReportDraft } from '../../apps/monitor/src/analysis/report-draft';
import { unpackEvents } from '../../apps/monitor/src/store/segments/event-codec';
import { reframe } from '../../simulators/src/publishing/reframe';

export const START_MS = Date.UTC(2026, 2, 1);
const VISIT_MS = 500;

/** One bed as a shard runs it, on a clock that starts at `START_MS` and that the test turns. */
export function runningBed(start = {}) {
  const draft = new ReportDraft();
  const plan = { limits: DEFAULT_ALARM_LIMITS, methods: [], open: [] };
  const runner = new BedRunner(
    { ward: 'icu', bed: '1', stay: 0, run: 1, nowMs: START_MS, ...plan, ...start },
    draft,
  );
  const reports = [];
  let [visitedMs, sentS, seq] = [START_MS, 0, 0];

  function passUntil(nowMs) {
    while (visitedMs + VISIT_MS <= nowMs)
      runner.visit((visitedMs += VISIT_MS), { cutSegment: true, watchSilence: true });
  }

  /** Sends blocks in real time. The frames that would have filled their gaps are counted, and lost. */
  function play(blocks, { frameS = 0.25, fields = ['timeMs', 'seq'], delayMs = (_seq) => 0 } = {}) {
    for (const { startS, ...signal } of reframe(blocks, frameS)) {
      seq += 1 + Math.ceil((startS - sentS) / frameS - 1e-6);
      sentS = blockEndS({ startS, ...signal });
      const known = { timeMs: Math.round(START_MS + 1000 * startS), seq };
      const arrivalMs = Math.round(START_MS + 1000 * sentS) + delayMs(seq);
      passUntil(arrivalMs);
      runner.push(
        { ...signal, ...Object.fromEntries(fields.map((field) => [field, known[field]])) },
        arrivalMs,
      );
    }
  }

  function all(field): any[] {
    reports.push(draft.take());
    return reports.flatMap((report) => report[field]);
  }

  return {
    runner,
    play,
    passUntil,
    all,
    alarms: () => all('conditions').map(({ event }) => event),
    /** Every event except alarms. */
    events: () => all('segments').flatMap(({ events }) => unpackEvents(events ?? '[]')) as any[],
  };
}
