import { LEARNING_PERIOD_S } from '../beats/pairing';
import type { ReportPart } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import {
  countEpisodes,
  EPISODE_COLUMNS,
  episodeCells,
  type EpisodeCounts,
  episodeStatistics,
} from './episode-counts';
import { hasRhythmLabels, referenceEpisodes, rhythmEpisodes } from './episodes';
import { intersect, outside } from './spans';

const SCORED_RHYTHMS = [
  'afib',
  'vfib',
  'vtach',
  'asystole',
  'svt',
  'bigeminy',
  'trigeminy',
  'flutter',
  'junctional',
  'av-block',
  'ventricular',
] as const;
/** Those that EC57 asks for record by record. */
const DETAILED_RHYTHMS: readonly string[] = ['afib', 'vfib'];

interface Comparison {
  record: string;
  rhythm: (typeof SCORED_RHYTHMS)[number];
  counts: EpisodeCounts;
}

/** Compares rhythm events with a record's rhythm labels, by episode and by duration. */
export class EpisodeScorer implements Scorer {
  private readonly comparisons: Comparison[] = [];

  constructor(private readonly fromS = LEARNING_PERIOD_S) {}

  add({ recording, hasSignal, reference, events }: TestRecord): void {
    const period = { fromS: this.fromS, toS: recording.durationS ?? 0 };
    if (!hasSignal || period.toS <= period.fromS || !hasRhythmLabels(reference)) return;
    const labelled = outside(referenceEpisodes(reference, 'noise'), period);
    const withoutFlutter = intersect(labelled, outside(referenceEpisodes(reference, 'flutter'), period));
    for (const rhythm of SCORED_RHYTHMS) {
      const scored = rhythm === 'afib' ? withoutFlutter : labelled;
      const counts = countEpisodes(
        referenceEpisodes(reference, rhythm),
        rhythmEpisodes(events(), rhythm),
        scored,
      );
      this.comparisons.push({ record: recording.name, rhythm, counts });
    }
  }

  score(): Score | null {
    if (this.comparisons.length === 0) return null;
    const rhythms = SCORED_RHYTHMS.map((rhythm) => {
      const comparisons = this.comparisons.filter((comparison) => comparison.rhythm === rhythm);
      const records = comparisons
        .filter(({ counts }) => counts.referenceEpisodes + counts.testEpisodes > 0)
        .map(({ record, counts }) => ({ record, ...episodeStatistics([counts]) }));
      return { rhythm, gross: episodeStatistics(comparisons.map(({ counts }) => counts)), records };
    });
    const details = rhythms
      .filter(({ rhythm, records }) => DETAILED_RHYTHMS.includes(rhythm) && records.length > 0)
      .map(({ rhythm, records }): ReportPart => ({
        type: 'table',
        caption: `Records with ${rhythm}, labelled or given`,
        columns: ['Record', ...EPISODE_COLUMNS],
        rows: records.map((statistics) => [statistics.record, ...episodeCells(statistics)]),
      }));
    const byRhythm = Object.fromEntries(rhythms.map(({ rhythm, ...scores }) => [rhythm, scores]));
    return {
      json: { episodes: { fromS: this.fromS, ...byRhythm } },
      report: [
        { type: 'heading', text: 'Rhythm episodes' },
        {
          type: 'table',
          caption: `Gross figures in %, by EC57, from ${this.fromS} s. Labelled noise is not scored, nor is atrial flutter for afib`,
          columns: ['Rhythm', ...EPISODE_COLUMNS],
          rows: rhythms.map(({ rhythm, gross }) => [rhythm, ...episodeCells(gross)]),
        },
        ...details,
      ],
    };
  }
}
