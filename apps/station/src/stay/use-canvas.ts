import type { Size } from '@wardbeat/display';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** Gives the value of a colour of the theme, such as `ecg`. */
export type Palette = (name: string) => string;

/** Paints the canvas that gets the ref, in CSS pixels, whenever its size or `inputs` change. */
export function useCanvas(
  { widthPx, heightPx }: Size,
  paint: (context: CanvasRenderingContext2D, palette: Palette) => void,
  inputs: readonly unknown[],
): RefObject<HTMLCanvasElement | null> {
  const ref = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = ref.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context || widthPx === 0) return;
    Object.assign(canvas, { width: widthPx * devicePixelRatio, height: heightPx * devicePixelRatio });
    Object.assign(canvas.style, { width: `${widthPx}px`, height: `${heightPx}px` });
    const style = getComputedStyle(canvas);
    context.scale(devicePixelRatio, devicePixelRatio);
    context.font = `11px ${style.fontFamily}`;
    context.textBaseline = 'middle';
    paint(context, (name) => style.getPropertyValue(`--${name}`));
  }, [widthPx, heightPx, ...inputs]);
  return ref;
}

export const beatColour = (palette: Palette, beatClass: string): string =>
  palette(`beat-${beatClass.toLowerCase()}`);
