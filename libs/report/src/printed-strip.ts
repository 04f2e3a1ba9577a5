import { type Clock, describeScale, type PaperScale, type Sheet, type TimeSpan } from '@wardbeat/display';
import { type Block, paragraph } from './pages/pages';
import { layOutStrip, type Measure, strip } from './pages/strip';

/** A row has room for this much, within its limits. */
const ROW_MV = 3;
const ROW_MM = { min: 20, max: 60 };
const MAX_LINE_MM = 190;

export interface PrintedStrip extends Pick<Sheet, 'waveform' | 'filtered' | 'known'> {
  span: TimeSpan;
  scale: PaperScale;
  clock: Clock;
  measures: readonly Measure[];
}

/** A stretch of every lead, on as many lines of paper as it needs, for `pagesOf`. */
export function composeStrip({ span, scale, clock, measures, ...sheet }: PrintedStrip): Block[] {
  const leads = sheet.waveform.leadsWithin(span);
  if (leads.length === 0) return [paragraph('ECG', 'No signal is stored for this time.')];
  const rowMm = Math.min(ROW_MM.max, Math.max(ROW_MM.min, ROW_MV * scale.gainMmPerMv));
  const leadsOnLine = Math.floor(MAX_LINE_MM / rowMm);
  const remark = `${describeScale(scale)} when printed at 100%, ${sheet.filtered ? 'with the monitor filter' : 'unfiltered'}`;
  const blocks: Block[] = [];
  const { shownMs } = layOutStrip([], scale, rowMm);
  for (let fromMs = span.fromMs; fromMs < span.toMs; fromMs += shownMs) {
    for (let first = 0; first < leads.length; first += leadsOnLine) {
      const layout = layOutStrip(leads.slice(first, first + leadsOnLine), scale, rowMm);
      blocks.push(strip({ ...sheet, layout, fromMs }, { title: 'ECG', remark, clock, measures }));
    }
  }
  return blocks;
}
