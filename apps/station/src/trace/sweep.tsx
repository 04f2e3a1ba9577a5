import { centreRange, DEFAULT_RANGE, fitRange, usualRange, type VoltageRange } from '@wardbeat/display';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { LiveBed } from '../state/live-bed';
import { onEveryFrame } from './frame-loop';
import { SweepPainter, traceHeightPx, type SweepContent, type SweepLook } from './sweep-painter';

const REFIT_EVERY_MS = 2000;
const FITTED_TO_MS = 12_000;

interface SweepProps {
  live: LiveBed;
  lead: string;
  look: SweepLook;
  /** Without it, the gain follows the signal. */
  pxPerMv?: number;
  onGain?: (pxPerMv: number) => void;
}

/** One lead of a live bed on a canvas. */
export function Sweep({ live, lead, look, pxPerMv, onGain }: SweepProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);

  useEffect(() => {
    const context = canvas.current?.getContext('2d');
    if (!context || look.widthPx < 1 || look.heightPx < 1) return;
    const painter = new SweepPainter(context, look);
    let content: SweepContent | null = null;
    let fittedAtMs = -Infinity;

    function nextRange(headMs: number, current: VoltageRange | null): VoltageRange | null {
      const signal = usualRange(
        live.waveform.runs(lead, { fromMs: headMs - FITTED_TO_MS, toMs: Infinity }, look.filtered),
      );
      if (!signal) return current;
      return pxPerMv
        ? centreRange(signal, current, traceHeightPx(look) / pxPerMv)
        : fitRange(signal, current);
    }

    return onEveryFrame((wallMs) => {
      const headMs = live.playhead.advance(wallMs);
      if (headMs === null) return;
      const kept = content?.waveform === live.waveform ? content : null;
      if (!kept || wallMs - fittedAtMs > REFIT_EVERY_MS) {
        // Each sweep refits at a moment of its own, so that a full ward never does so in one frame.
        fittedAtMs = wallMs - (Math.random() * REFIT_EVERY_MS) / 2;
        const range = nextRange(headMs, kept?.range ?? null) ?? DEFAULT_RANGE;
        if (range !== kept?.range) onGain?.(traceHeightPx(look) / (range.highMv - range.lowMv));
        content = range === kept?.range ? kept : { waveform: live.waveform, lead, range };
      }
      if (content) painter.paint(content, headMs);
    });
  }, [live, lead, pxPerMv, devicePixelRatio, ...Object.values(look)]);

  const style = { width: `${look.widthPx}px`, height: `${look.heightPx}px` };
  return <canvas ref={canvas} class="sweep" style={style} role="img" aria-label={`Live ECG, lead ${lead}`} />;
}
