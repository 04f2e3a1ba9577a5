import { type Rhythm, RHYTHMS } from '@wardbeat/protocol';
import { LEARNING_PERIOD_S } from '../beats/pairing';
import type { Score, Scorer, TestRecord } from '../scorer';
import { hasRhythmLabels, referenceEpisodes, rhythmEpisodes } from './episodes';
import { intersect, totalS } from './spans';

type Labelled = Exclude<Rhythm, 'unknown'>;

const LABELLED = RHYTHMS.filter((rhythm): rhythm is Labelled => rhythm !== 'unknown');

/** For each labelled rhythm, the seconds of it that were given each name. */
export class RhythmConfusionScorer implements Scorer {
  private readonly seconds = LABELLED.map(() => RHYTHMS.map(() => 0));

  constructor(private readonly fromS = LEARNING_PERIOD_S) {}

  add({ recording, hasSignal, reference, events }: TestRecord): void {
    const period = { fromS: this.fromS, toS: recording.durationS ?? 0 };
    if (!hasSignal || period.toS <= period.fromS || !hasRhythmLabels(reference)) return;
    const given = RHYTHMS.map((rhythm) => rhythmEpisodes(events(), rhythm));
    LABELLED.forEach((rhythm, row) => {
      const labelled = intersect(referenceEpisodes(reference, rhythm), [period]);
      given.forEach((spans, column) => (this.seconds[row][column] += totalS(intersect(labelled, spans))));
    });
  }

  score(): Score | null {
    const rows = LABELLED.map((rhythm, row) => ({
      rhythm,
      seconds: this.seconds[row].map(Math.round),
    })).filter(({ seconds }) => seconds.some(Boolean));
    if (rows.length === 0) return null;
    const given = RHYTHMS.flatMap((rhythm, column) =>
      rows.some(({ seconds }) => seconds[column]) ? { rhythm, column } : [],
    );
    const named = (seconds: number[]): object =>
      Object.fromEntries(given.map(({ rhythm, column }) => [rhythm, seconds[column]]));
    return {
      json: {
        rhythmSeconds: Object.fromEntries(rows.map(({ rhythm, seconds }) => [rhythm, named(seconds)])),
      },
      report: [
        { type: 'heading', text: 'Rhythms by duration' },
        {
          type: 'table',
          caption: 'Seconds of each labelled rhythm, by the name that they were given',
          columns: ['Labelled', ...given.map(({ rhythm }) => rhythm)],
          rows: rows.map(({ rhythm, seconds }) => [rhythm, ...given.map(({ column }) => seconds[column])]),
        },
      ],
    };
  }
}
