import type { Span } from '../beats/pairing';
import { formatPercent, percent } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import { PART_TITLES, splitParts } from './development-split';
import { openAlarmSpans, referenceEpisodes } from './episodes';
import { intersect, lengthS, outside, totalS, union } from './spans';

/** The time that AAMI EC13 allows for the alarm. */
const GRACE_S = 10;
const LETHAL_KINDS = ['vfib', 'vtach', 'asystole'] as const;

interface Cover {
  record: string;
  dueS: number;
  lapses: Span[];
}

/** Measures for how much of the labelled fibrillation a lethal alarm is open. */
export class FibrillationCoverScorer implements Scorer {
  private readonly covers: Cover[] = [];

  add({ recording, hasSignal, reference, events }: TestRecord): void {
    if (!hasSignal || recording.durationS === null) return;
    const whole = { fromS: 0, toS: recording.durationS };
    const due = intersect(referenceEpisodes(reference, 'vfib'), [whole])
      .map(({ fromS, toS }) => ({ fromS: fromS + GRACE_S, toS }))
      .filter((span) => lengthS(span) > 0);
    if (due.length === 0) return;
    const open = union(...LETHAL_KINDS.map((kind) => openAlarmSpans(events(), kind)));
    const lapses = intersect(due, outside(open, whole));
    this.covers.push({ record: recording.name, dueS: totalS(due), lapses });
  }

  score(): Score | null {
    if (this.covers.length === 0) return null;
    const parts = splitParts(this.covers).map(([part, covers]) => {
      const dueS = covers.reduce((sumS, cover) => sumS + cover.dueS, 0);
      const lapsedS = totalS(covers.flatMap(({ lapses }) => lapses));
      return { part, dueS, lapsedS, openPercent: percent(dueS - lapsedS, dueS) };
    });
    const byPart = Object.fromEntries(parts.map(({ part, ...figures }) => [part, figures]));
    const lapses = this.covers.flatMap(({ record, lapses }) => lapses.map((span) => ({ record, ...span })));
    return {
      json: { fibrillationCover: { ...byPart, lapses } },
      report: [
        { type: 'heading', text: 'Alarm during fibrillation' },
        {
          type: 'table',
          caption: `After the first ${GRACE_S} s of each episode, with any of ${LETHAL_KINDS.join(', ')} open`,
          columns: ['Records', 'Fibrillation s', 'Without alarm s', 'Alarm open %'],
          rows: parts.map(({ part, dueS, lapsedS, openPercent }) => [
            PART_TITLES[part],
            Math.round(dueS),
            Math.round(lapsedS),
            formatPercent(openPercent),
          ]),
        },
      ],
    };
  }
}
