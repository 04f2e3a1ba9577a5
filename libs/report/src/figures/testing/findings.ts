/** Beats from `startMs`, after these intervals. `classes` has a letter for each beat, and ends in normal ones. */
export function beatsAfter(intervalsMs, classes = '', startMs = 0) {
  let t = startMs;
  return [null, ...intervalsMs].map((ms, index) => ({
    t: (t += ms ?? 0),
    rr: ms && ms / 1000,
    class: classes[index] ?? 'N',
  }));
}

export const steady = (count, ms = 1000) => Array(count).fill(ms);

export function findings(beats, more = {}): any {
  return {
    span: { fromMs: 0, toMs: (beats.at(-1)?.t ?? 0) + 1 },
    beats,
    rhythms: [{ t: 0, rhythm: 'sinus' }],
    alarms: [],
    ...more,
  };
}

export function episode(kind, onset, endedAt, more = {}) {
  return { kind, priority: 'high', onset, raisedAt: onset, endedAt, reason: 'Why', evidence: {}, ...more };
}
