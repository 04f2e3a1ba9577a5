import { formatPercent, percent } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import { PART_TITLES, splitParts } from './development-split';
import { openAlarmSpans } from './episodes';
import { LabelFile } from './label-file';

interface Strip {
  record: string;
  findings: string;
  alarmed: boolean;
  endsAsSinus: boolean;
}

const NOT_SINUS = /afib|flutter|paced/;
/** A block of a higher degree has its own name. */
const isSinus = ({ findings }: Strip): boolean =>
  /sinus/.test(findings) && !NOT_SINUS.test(findings) && !/av-block(?!-1)/.test(findings);

function sinusPercent(strips: Strip[]): number | null {
  return percent(strips.filter(({ endsAsSinus }) => endsAsSinus).length, strips.length);
}

/** Resting ECGs in a folder with a `LABELS.csv`. None shows VT or VF, so each such alarm is false. */
export class RestingStripScorer implements Scorer {
  private readonly labels = new LabelFile('LABELS.csv');
  private readonly strips: Strip[] = [];

  add({ path, recording, events }: TestRecord): void {
    const [findings] = this.labels.fieldsOf(path);
    if (findings === undefined) return;
    const alarmed = (['vtach', 'vfib'] as const).some((kind) => openAlarmSpans(events(), kind).length > 0);
    const endsAsSinus = events().findLast((event) => event.type === 'rhythm')?.rhythm === 'sinus';
    this.strips.push({ record: recording.name, findings, alarmed, endsAsSinus });
  }

  score(): Score | null {
    if (this.strips.length === 0) return null;
    const parts = splitParts(this.strips).map(([part, strips]) => {
      const alarmed = strips.filter((strip) => strip.alarmed).length;
      return {
        part,
        strips: strips.length,
        alarmed,
        alarmedPercent: percent(alarmed, strips.length),
        sinusPercent: sinusPercent(strips.filter(isSinus)),
        falseSinusPercent: sinusPercent(strips.filter(({ findings }) => NOT_SINUS.test(findings))),
      };
    });
    const byPart = Object.fromEntries(parts.map(({ part, ...figures }) => [part, figures]));
    return {
      json: { restingStrips: { ...byPart, wrong: this.strips.filter(({ alarmed }) => alarmed) } },
      report: [
        { type: 'heading', text: 'Resting strips' },
        {
          type: 'table',
          caption: 'Each strip is a cold start, and none shows VT or VF',
          columns: [
            'Records',
            'Strips',
            'Raised vtach or vfib',
            '%',
            'Sinus ends as sinus %',
            'AF, flutter or paced does %',
          ],
          rows: parts.map((row) => [
            PART_TITLES[row.part],
            row.strips,
            row.alarmed,
            ...[row.alarmedPercent, row.sinusPercent, row.falseSinusPercent].map(formatPercent),
          ]),
        },
      ],
    };
  }
}
