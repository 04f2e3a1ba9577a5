import { formatDayAndTime, Waveform } from '@wardbeat/display';
import type { SavedStrip, StayAddress, StayDetails, Strip } from '@wardbeat/protocol';
import { composeStrip, pagesOf, paragraph } from '@wardbeat/report';
import type { JSX } from 'preact';
import { api } from '../api/routes';
import { ScaleControls } from '../bed/scale-controls';
import { isFiltered, paperScale } from '../state/preferences';
import { linkTo } from '../state/route';
import { useResource } from '../ui/use-resource';
import { clockOf, headingOf } from './heading';
import { PagesView } from './pages-view';

function pagesOfStrip(stay: StayDetails, strip: SavedStrip & Strip): string {
  const span = { fromMs: strip.from, toMs: strip.to };
  const blocks = composeStrip({
    waveform: Waveform.of(strip.waveform, strip.beats),
    span,
    known: span,
    scale: paperScale.value,
    filtered: isFiltered.value,
    clock: clockOf(stay),
    measures: strip.measures.map(({ from, to, text }) => ({ fromMs: from, toMs: to, text })),
  });
  const lines = [
    strip.note,
    ...strip.measures.map(({ text }) => `Calipers: ${text}`),
    `Saved by ${strip.savedBy}, ${formatDayAndTime(strip.savedAt)}`,
  ];
  return pagesOf(headingOf(stay, 'ECG strip', span), [
    paragraph('Note', lines.filter(Boolean).join('\n')),
    ...blocks,
  ]).html;
}

export function StripView({ id, stripId }: { id: StayAddress; stripId: string }): JSX.Element {
  const { value, problem } = useResource(() => Promise.all([api.stay(id), api.savedStrip(id, stripId)]), []);
  const middleMs = value && Math.round((value[1].from + value[1].to) / 2);
  return (
    <PagesView
      title="ECG strip"
      fileName={`${id.ward}-${id.bed}-strip.html`}
      pages={value && pagesOfStrip(...value)}
      problem={problem}
      back={{ link: linkTo.stay(id, middleMs), text: 'Review' }}
    >
      <ScaleControls />
    </PagesView>
  );
}
