import type { AnalysisEvent, BeatEvent, BeatLabel, Rhythm } from '@wardbeat/protocol';
import { eventText } from '../event-text';
import { aamiClass, NOTE } from './annotation-codes';
import type { Mark } from './annotations';

const LABEL_SYMBOLS: Record<BeatLabel, string> = {
  normal: 'N',
  lbbb: 'L',
  rbbb: 'R',
  apb: 'A',
  pvc: 'V',
  fusion: 'F',
  paced: '/',
  unknown: 'Q',
};

/** As the MIT-BIH databases spell them. */
const RHYTHM_NOTES: Record<Rhythm, string> = {
  sinus: '(N',
  afib: '(AFIB',
  svt: '(SVTA',
  bigeminy: '(B',
  trigeminy: '(T',
  vtach: '(VT',
  vfib: '(VF',
  asystole: '(ASYS',
  paced: '(P',
  noise: '(NOISE',
  ventricular: '(IVR',
  unknown: '(U',
  flutter: '(AFL',
  junctional: '(NOD',
  'av-block': '(BII',
};

const RHYTHM_CHANGE = '+';
const VF_START = '[';
const VF_END = ']';

/**
 * The annotations that ANSI/AAMI EC57 asks of an analyser, in order of time: beats for `bxb` and `rxr`, and
 * rhythm changes and VF brackets for `epicmp`. Alarms and window verdicts become comments.
 */
export function marksOfEvents(events: readonly AnalysisEvent[], rateHz: number, endS: number): Mark[] {
  const marks: Mark[] = [];
  let inVf = false;
  for (const event of events.toSorted((a, b) => a.t - b.t)) {
    // `epicmp` takes an episode that starts at sample 0 for no episode.
    const t = Math.max(event.t, 1 / rateHz);
    if (event.type === 'beat') marks.push({ t, symbol: beatSymbol(event) });
    if (event.type === 'alarm' || event.type === 'window')
      marks.push({ t, symbol: NOTE, aux: eventText(event) });
    if (event.type !== 'rhythm') continue;

    const isVf = event.rhythm === 'vfib';
    if (isVf !== inVf) marks.push({ t, symbol: isVf ? VF_START : VF_END });
    inVf = isVf;
    marks.push({ t, symbol: RHYTHM_CHANGE, aux: RHYTHM_NOTES[event.rhythm] });
  }
  if (inVf) marks.push({ t: Math.max(endS, marks[marks.length - 1].t), symbol: VF_END });
  return marks;
}

/** The finer label where it agrees with the class, as the class is what gets scored. */
function beatSymbol({ label, class: beatClass }: BeatEvent): string {
  const symbol = LABEL_SYMBOLS[label];
  return aamiClass(symbol) === beatClass ? symbol : beatClass;
}
