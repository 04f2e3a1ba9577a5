import type { TimeSpan } from '@wardbeat/display';
import { useRef } from 'preact/hooks';
import { api } from '../../api/routes';
import { type Resource, useResource } from '../../ui/use-resource';
import type { Workspace } from '../workspace';
import type { DisclosurePage } from './paint-disclosure';

/** About a pixel of a full HD screen. */
const STEP_MS = 40;

/** Loads a page, and then the one that the reviewer is heading for, so that turning to it takes no request. */
export function usePage(
  { stay, revision }: Workspace,
  wanted: TimeSpan,
  lead?: string,
): Resource<DisclosurePage> {
  const ahead = useRef<{ key: string; page: Promise<DisclosurePage | undefined> }>(undefined);
  const lastFromMs = useRef(wanted.fromMs);
  const keyOf = ({ fromMs, toMs }: TimeSpan): string =>
    [fromMs, toMs, lead, revision.value, Math.min(toMs, stay.lastSampleAt ?? 0)].join();

  async function load(span: TimeSpan): Promise<DisclosurePage> {
    const [outline, beats] = await Promise.all([
      api.outline(stay, span, STEP_MS, lead),
      api.beats(stay, span),
    ]);
    return { span, outline, beats };
  }

  return useResource(async () => {
    const shiftMs = (wanted.toMs - wanted.fromMs) * (wanted.fromMs < lastFromMs.current ? -1 : 1);
    const next = { fromMs: wanted.fromMs + shiftMs, toMs: wanted.toMs + shiftMs };
    lastFromMs.current = wanted.fromMs;
    const page = (ahead.current?.key === keyOf(wanted) && (await ahead.current.page)) || (await load(wanted));
    ahead.current = { key: keyOf(next), page: load(next).catch(() => undefined) };
    return page;
  }, [keyOf(wanted)]);
}
