import { formatPercent, percent } from '../report';
import type { Score, Scorer, TestRecord } from '../scorer';
import { PART_TITLES, splitParts } from './development-split';
import { openAlarmSpans } from './episodes';
import { LabelFile } from './label-file';

interface Strip {
  record: string;
  findings: string;
  alarmed: boolean;
}

/** Resting ECGs in a folder with a `LABELS.csv`. None shows VT or VF, so each such alarm is false. */
export class RestingStripScorer implements Scorer {
  private readonly labels = new LabelFile('LABELS.csv');
  private readonly strips: Strip[] = [];

  add({ path, recording, events }: TestRecord): void {
    const [findings] = this.labels.fieldsOf(path);
    if (findings === undefined) return;
    const alarmed = (['vtach', 'vfib'] as const).some((kind) => openAlarmSpans(events(), kind).length > 0);
    this.strips.push({ record: recording.name, findings, alarmed });
  }

  score(): Score | null {
    if (this.strips.length === 0) return null;
    const parts = splitParts(this.strips).map(([part, strips]) => {
      const alarmed = strips.filter((strip) => strip.alarmed).length;
      return { part, strips: strips.length, alarmed, alarmedPercent: percent(alarmed, strips.length) };
    });
    const byPart = Object.fromEntries(parts.map(({ part, ...figures }) => [part, figures]));
    return {
      json: { restingStrips: { ...byPart, wrong: this.strips.filter(({ alarmed }) => alarmed) } },
      report: [
        { type: 'heading', text: 'Resting strips' },
        {
          type: 'table',
          caption: 'Each strip is a cold start, and none shows VT or VF',
          columns: ['Records', 'Strips', 'Raised vtach or vfib', '%'],
          rows: parts.map(({ part, strips, alarmed, alarmedPercent }) => [
            PART_TITLES[part],
            strips,
            alarmed,
            formatPercent(alarmedPercent),
          ]),
        },
      ],
    };
  }
}
