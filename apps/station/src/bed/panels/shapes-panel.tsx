import { BEAT_NAMES, plural, PX_PER_MM, SECOND_MS, svgPathOf } from '@wardbeat/display';
import type { BeatShape, Bed } from '@wardbeat/protocol';
import { RefreshCw } from 'lucide-preact';
import type { JSX } from 'preact';
import { api } from '../../api/routes';
import { MillimetreGrid } from '../../paper/paper-grid';
import { mayAct } from '../../state/session';
import { attempt } from '../../state/toasts';
import { Button } from '../../ui/button';
import { Loaded, Placeholder } from '../../ui/loaded';
import { useResource } from '../../ui/use-resource';

const REFRESH_MS = 5 * SECOND_MS;
const CARD = { widthPx: 160, heightPx: 260 };
const PX_PER_MS = (50 * PX_PER_MM) / SECOND_MS;
const GAINS_MM_PER_MV = [20, 10, 5, 2.5];

/** One gain for all shapes, so that their sizes compare: the highest at which each fits its row. */
function commonGain(shapes: readonly BeatShape[]): number {
  const fits = (gainMmPerMv: number): boolean =>
    shapes.every(({ leads }) =>
      leads.every(({ samplesMv }) => {
        const heightMv = Math.max(...samplesMv) - Math.min(...samplesMv);
        return heightMv * gainMmPerMv * PX_PER_MM <= CARD.heightPx / leads.length;
      }),
    );
  return GAINS_MM_PER_MV.find(fits) ?? Math.min(...GAINS_MM_PER_MV);
}

export function ShapesPanel({ bed }: { bed: Bed }): JSX.Element {
  const resource = useResource(async () => (await api.shapes(bed)).items, [], REFRESH_MS);
  const gainMmPerMv = commonGain(resource.value ?? []);
  const relearn = (): void =>
    void attempt(api.actOnBed(bed, 'relearn'), 'Relearning the beat shapes').then(resource.reload);
  return (
    <div class="panel">
      <div class="row">
        <p class="soft">
          Learned from this patient, at 50 mm/s and {gainMmPerMv} mm/mV. Relearn during the usual rhythm if
          beats get wrong labels.
        </p>
        <span class="push-right">
          <Button icon={RefreshCw} disabled={!mayAct.value || bed.state !== 'monitoring'} onClick={relearn}>
            Relearn
          </Button>
        </span>
      </div>
      <Loaded resource={resource}>
        {(shapes) =>
          shapes.length === 0 ? (
            <Placeholder>No beat shapes learned yet.</Placeholder>
          ) : (
            <div class="shapes">
              {shapes
                .toSorted((a, b) => Number(b.dominant) - Number(a.dominant) || b.beats - a.beats)
                .map((shape) => (
                  <ShapeCard key={shape.id} shape={shape} pxPerMv={gainMmPerMv * PX_PER_MM} />
                ))}
            </div>
          )
        }
      </Loaded>
    </div>
  );
}

function ShapeCard({ shape, pxPerMv }: { shape: BeatShape; pxPerMv: number }): JSX.Element {
  const stepMs = SECOND_MS / shape.rateHz;
  const rowPx = CARD.heightPx / shape.leads.length;
  return (
    <figure class="shape" data-label={shape.label}>
      <svg class="paper" width={CARD.widthPx} height={CARD.heightPx} aria-hidden>
        <MillimetreGrid {...CARD} />
        {shape.leads.map(({ name, samplesMv }, row) => {
          const centreMv = (Math.max(...samplesMv) + Math.min(...samplesMv)) / 2;
          const startMs = (-stepMs * samplesMv.length) / 2;
          const path = svgPathOf([{ startMs, stepMs, samplesMv: Float32Array.from(samplesMv) }], {
            x: (timeMs) => CARD.widthPx / 2 + timeMs * PX_PER_MS,
            y: (mv) => (row + 0.5) * rowPx - (mv - centreMv) * pxPerMv,
          });
          return (
            <g>
              <path class="ink" d={path} />
              <text x={6} y={row * rowPx + 15}>
                {name}
              </text>
            </g>
          );
        })}
      </svg>
      <figcaption>
        <b>{BEAT_NAMES[shape.label]}</b>
        <p class="soft">
          {plural(shape.beats, 'beat')}
          {shape.dominant && ' · dominant'}
        </p>
      </figcaption>
    </figure>
  );
}
