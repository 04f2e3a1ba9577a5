import type { Span } from '../beats/pairing';
import { formatPercent, percent } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import { PART_TITLES, splitParts } from './development-split';
import { openAlarmSpans, referenceEpisodes, rhythmEpisodes } from './episodes';
import { intersect, lengthS, overlaps, union } from './spans';

const FIRST_START_S = 2;
const START_EVERY_S = 120;
const DEADLINE_S = 15;
const KINDS = ['vtach', 'vfib'] as const;

interface Start {
  record: string;
  rhythm: (typeof KINDS)[number];
  atS: number;
  /** Until the first `vtach` or `vfib` alarm; null when none came. */
  delayS: number | null;
  wasSinus: boolean;
}

/** Starts a new analysis inside each episode of VT or VF, where there is no normal beat to learn. */
export class ColdStartScorer implements Scorer {
  private readonly starts: Start[] = [];

  add({ recording, hasSignal, reference, coldStart }: TestRecord): void {
    if (!hasSignal || recording.durationS === null) return;
    const whole = { fromS: 0, toS: recording.durationS };
    const episodes = KINDS.map((kind) => intersect(referenceEpisodes(reference, kind), [whole]));
    const lethal = union(...episodes);
    KINDS.forEach((rhythm, index) => {
      for (const stretch of episodes[index].flatMap((episode) => stretchesIn(episode, lethal))) {
        const events = coldStart(stretch);
        const [alarm] = union(...KINDS.map((kind) => openAlarmSpans(events, kind)));
        this.starts.push({
          record: recording.name,
          rhythm,
          atS: stretch.fromS,
          delayS: alarm ? alarm.fromS - stretch.fromS : null,
          wasSinus: overlaps(stretch, rhythmEpisodes(events, 'sinus')),
        });
      }
    });
  }

  score(): Score | null {
    if (this.starts.length === 0) return null;
    const parts = splitParts(this.starts).map(([part, starts]) => {
      const inTime = starts.filter(isInTime).length;
      const sinus = starts.filter(({ wasSinus }) => wasSinus).length;
      return { part, starts: starts.length, inTime, inTimePercent: percent(inTime, starts.length), sinus };
    });
    const byPart = Object.fromEntries(parts.map(({ part, ...figures }) => [part, figures]));
    const wrong = this.starts.filter((start) => !isInTime(start) || start.wasSinus);
    return {
      json: { coldStarts: { ...byPart, wrong } },
      report: [
        { type: 'heading', text: 'Starts inside VT or VF' },
        {
          type: 'table',
          caption: `${FIRST_START_S} s into each episode and every ${START_EVERY_S} s in it, where VT or VF goes on for ${DEADLINE_S} s`,
          columns: ['Records', 'Starts', `vtach or vfib within ${DEADLINE_S} s`, '%', 'Ever sinus'],
          rows: parts.map(({ part, starts, inTime, inTimePercent, sinus }) => [
            PART_TITLES[part],
            starts,
            inTime,
            formatPercent(inTimePercent),
            sinus,
          ]),
        },
      ],
    };
  }
}

/** Each runs until the next one starts, or until neither VT nor VF goes on. */
function stretchesIn(episode: Span, lethal: readonly Span[]): Span[] {
  const stretches: Span[] = [];
  for (let fromS = episode.fromS + FIRST_START_S; fromS < episode.toS; fromS += START_EVERY_S) {
    const [stretch] = intersect(lethal, [{ fromS, toS: fromS + START_EVERY_S }]);
    if (lengthS(stretch) >= DEADLINE_S) stretches.push(stretch);
  }
  return stretches;
}

function isInTime({ delayS }: Start): boolean {
  return delayS !== null && delayS <= DEADLINE_S;
}
