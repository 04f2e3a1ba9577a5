import { analyzeEcg } from '@wardbeat/pipeline';
import { blockEndS } from '@wardbeat/protocol';
import fc from 'fast-check';
import { Subject } from 'rxjs';
import { onLeads, stretch } from './analysis';

const logBetween = (low, high) =>
  fc.nat(1000).map((step) => Math.round(100 * low * (high / low) ** (step / 1000)) / 100);

/** What can befall a bed. `at` is its moment, in thousandths of the recording. */
export const mishaps = fc.array(
  fc.record({
    at: fc.integer({ min: 5, max: 995 }),
    what: fc.oneof(
      fc.record({ gapS: logBetween(0.1, 7200) }),
      fc.record({ leads: fc.constantFrom([0], [1], [0, 1], [1, 0]) }),
      fc.record({ rateHz: fc.constantFrom(128, 200, 257.3, 500) }),
      fc.record({ downS: logBetween(0.1, 600) }),
    ),
  }),
  { minLength: 1, maxLength: 5 },
);

/** The signal that a gap or a restart takes with it. The rest of a longer one is put in between. */
const MAX_LOST_S = 6;

function atRate(block, rateHz) {
  const step = block.rateHz / rateHz;
  const samplesMv = block.samplesMv.map((lead) =>
    Float32Array.from({ length: Math.floor((lead.length - 1) / step) + 1 }, (_, index) => {
      const [before, share] = [Math.floor(index * step), (index * step) % 1];
      return lead[before] + (share && share * (lead[before + 1] - lead[before]));
    }),
  );
  return { ...block, rateHz, samplesMv };
}

/**
 * Plays a block through mishaps. A restart is a kill: only the open alarms and the latest snapshot survive it.
 * Gives the alarm events and the stretches of unbroken signal, both in the block's own time.
 */
export function throughMishaps(block, happenings) {
  const durationS = blockEndS(block);
  const [alarms, unbroken, open] = [[], [], new Map()];
  let { leads, rateHz } = block;
  let [fromS, addedS, originS] = [0, 0, 0];
  let snapshot, blocks$, subscription;

  const start = () => {
    const ownOriginS = (originS = fromS + addedS);
    const options = {
      snapshot: snapshot && { ...snapshot, t: snapshot.t - originS },
      onSnapshot: (taken) => (snapshot = { ...taken, t: taken.t + ownOriginS }),
      openAlarms: [...open].map(([kind, onsetS]) => ({ kind, onset: onsetS - originS })),
    };
    subscription = (blocks$ = new Subject()).pipe(analyzeEcg(options)).subscribe((event) => {
      if (event.type !== 'alarm') return;
      if (event.state === 'raised') open.set(event.kind, event.onset + originS);
      else open.delete(event.kind);
      alarms.push({ ...event, t: event.t + originS - addedS });
    });
  };
  const playUntil = (toS) => {
    if (toS - fromS < 0.05) return;
    const piece = atRate(onLeads(stretch(block, fromS, toS), ...leads), rateHz);
    blocks$.next({ ...piece, startS: piece.startS + addedS - originS });
    const last = unbroken.at(-1);
    if (last?.toS === fromS) last.toS = toS;
    else unbroken.push({ fromS, toS });
    fromS = toS;
  };

  start();
  for (const { at, what } of happenings.toSorted((a, b) => a.at - b.at)) {
    playUntil((at / 1000) * durationS);
    if (what.leads) leads = [...new Set(what.leads.map((lead) => block.leads[lead % block.leads.length]))];
    rateHz = what.rateHz ?? rateHz;
    const awayS = what.gapS ?? what.downS ?? 0;
    fromS += Math.min(awayS, MAX_LOST_S);
    addedS += Math.max(0, awayS - MAX_LOST_S);
    if (!what.downS) continue;
    subscription.unsubscribe();
    start();
  }
  playUntil(durationS);
  subscription.unsubscribe();
  return { alarms, unbroken };
}
