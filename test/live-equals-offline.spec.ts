import { blockEndS } from '@wardbeat/protocol';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { eventsOf, played, recorded, stretch } from './support/analysis';
import { missing } from './support/availability';
import { runningBed, START_MS } from './support/running-bed';

/** After this much silence the monitor ends a stream, and begins the next from its snapshot. */
const STREAM_ENDS_AFTER_S = 600;
const NO_SIGNAL_S = 5;
const RUNS = Number(process.env.RUNS ?? 25);

const piece = fc.record({
  gapS: fc.oneof(
    fc.constantFrom(0, 0.1, 0.5, 1, 21, 47, 300, 590, 610, 7200),
    fc.integer({ min: 1, max: 200 }).map((tenths) => tenths / 10),
  ),
  durationS: fc.integer({ min: 2, max: 25 }),
  leadIndexes: fc.constantFrom([0, 1], [0, 1], [0], [1], [1, 0]),
  rateHz: fc.constantFrom(250, 250, 360, 500),
});

const journey = fc.record({
  pieces: fc.array(piece, { minLength: 3, maxLength: 6 }),
  frameS: fc.constantFrom(0.1, 0.2, 0.5, 1),
  fields: fc.constantFrom(['timeMs', 'seq'], ['timeMs'], ['seq']),
});

/** The source's signal in pieces, one after another, with time lost between them. */
function blocksOf(source, { pieces, frameS, fields }) {
  let [fromS, endS] = [0, 0];
  return pieces.map(({ gapS, durationS, leadIndexes, rateHz }, index) => {
    // It takes both a counter and a clock to tell a gap that is no whole number of frames.
    const lostS = fields.length === 2 ? gapS : Math.ceil(gapS / frameS - 1e-6) * frameS;
    const resampled = (samplesMv) =>
      Float32Array.from({ length: durationS * rateHz }, (_, at) => {
        const place = (fromS + at / rateHz) * source.rateHz;
        const [before, share] = [Math.floor(place), place % 1];
        return samplesMv[before] * (1 - share) + samplesMv[before + 1] * share;
      });
    const block = {
      startS: index === 0 ? 0 : Math.round(10 * (endS + lostS)) / 10,
      rateHz,
      leads: leadIndexes.map((lead) => source.leads[lead]),
      samplesMv: leadIndexes.map((lead) => resampled(source.samplesMv[lead])),
    };
    [fromS, endS] = [fromS + durationS, blockEndS(block)];
    return block;
  });
}

const gapBeforeS = (blocks, index) => (index === 0 ? 0 : blocks[index].startS - blockEndS(blocks[index - 1]));

function streamsOf(blocks) {
  const streams = [];
  blocks.forEach((block, index) => {
    if (index === 0 || gapBeforeS(blocks, index) > STREAM_ENDS_AFTER_S) streams.push([]);
    streams.at(-1).push(block);
  });
  return streams;
}

/** What the library finds in each stream, given the snapshot and the open alarms of the one before. */
function offlineEvents(blocks) {
  const open = new Map();
  let saved;
  return streamsOf(blocks).flatMap((stream) => {
    const originMs = Math.round(START_MS + 1000 * stream[0].startS);
    const [toMs, toS] = [(t) => Math.round(originMs + 1000 * t), (ms) => (ms - originMs) / 1000];
    const events = eventsOf(
      stream.map((block) => ({ ...block, startS: block.startS - stream[0].startS })),
      {
        vitals: true,
        snapshot: saved && { ...saved, t: toS(saved.t) },
        openAlarms: [...open].map(([kind, onset]) => ({ kind, onset: toS(onset) })),
        onSnapshot: ({ t, bytes }) => (saved = { t: toMs(t), bytes }),
      },
    );
    for (const event of events) {
      for (const field of ['t', 'onset', 'endedAt'])
        if (event[field] !== undefined) event[field] = toMs(event[field]);
      if (event.state === 'cleared') open.delete(event.kind);
      else if (isCompared(event) && event.state === 'raised') open.set(event.kind, event.onset);
    }
    return events;
  });
}

/** The monitor raises `no-signal` by its own clock, while the gap lasts. */
const isCompared = ({ kind }) => kind !== 'no-signal';
const isAlarm = ({ type }) => type === 'alarm';

function expectLiveAsOffline(source, seed) {
  const check = (drawn) => {
    const blocks = blocksOf(source, drawn);
    const bed = runningBed();
    const delayMs = (seq) => (drawn.fields.includes('timeMs') ? (seq * 37) % 60 : 0);
    bed.play(blocks, { ...drawn, delayMs });
    bed.runner.stop();

    const offline = offlineEvents(blocks);
    expect(bed.all('rejections')).toEqual([]);
    expect(bed.events()).toEqual(offline.filter((event) => !isAlarm(event)));
    expect(bed.alarms().filter(isCompared)).toEqual(offline.filter(isAlarm).filter(isCompared));
    const hasDropout = blocks.some((_, index) => gapBeforeS(blocks, index) > NO_SIGNAL_S + 1);
    if (hasDropout) expect(bed.alarms().map(({ kind }) => kind)).toContain('no-signal');
  };
  fc.assert(fc.property(journey, check), { seed, numRuns: RUNS });
}

describe('live events are those of the library, through gaps and changes of leads and rate', () => {
  it.each([
    [1, ['pvcs', 30], ['vtach', 30], ['sinus', 20], ['asystole', 10], ['bigeminy', 61]],
    [2, ['afib', 50], ['vfib', 30], ['noise', 20], ['sinus', 51]],
  ])('for synthetic patient %d', (seed, ...scenes) => {
    expectLiveAsOffline(played({ seed, leads: ['II', 'V1'] }, ...scenes), seed);
  });

  it.skipIf(missing({ data: ['mitdb', 'vfdb'] })).each([
    ['mitdb', '208', 0],
    ['vfdb', '611', 1170],
  ])('for %s %s', (database, name, fromS) => {
    const source = stretch(recorded(database, name), fromS, fromS + 151);
    expectLiveAsOffline({ ...source, leads: ['first', 'second'] }, Number(name));
  });
});

describe.skipIf(missing({ data: ['mitdb'] })).each(['100', '103'])('a live dropout in mitdb %s', (name) => {
  it.each([21, 47, 300, 900])('of %d s raises only no-signal, which clears', (gapS) => {
    const source = recorded('mitdb', name);
    const bed = runningBed();
    bed.play([stretch(source, 0, 60), stretch(source, 60 + gapS, 90 + gapS)]);
    expect(new Set(bed.alarms().map(({ kind }) => kind))).toEqual(new Set(['no-signal']));
    expect(bed.alarms().at(-1).state).toBe('cleared');
  });
});
