import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

/**
 * How many items, from 1 to `most`, to render into `row` so that it does not overflow. It starts from `most`
 * whenever `content` changes, and takes one away after each render that overflows, before the screen is painted.
 */
export function useFittingCount(row: RefObject<HTMLElement | null>, most: number, content: string): number {
  const [tried, setTried] = useState({ content, count: most });
  const count = Math.max(1, tried.content === content ? tried.count : most);
  useLayoutEffect(() => {
    const overflows = row.current !== null && row.current.scrollWidth > row.current.clientWidth;
    if (overflows && count > 1) setTried({ content, count: count - 1 });
    else if (tried.content !== content) setTried({ content, count });
  });
  return count;
}
