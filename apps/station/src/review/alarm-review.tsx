import type { Alarm, Page } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { groupRepeats } from '../alarms/group-repeats';
import { api } from '../api/routes';
import { openAlarms } from '../state/alarms';
import { nowMs } from '../state/clock';
import { navigate } from '../state/navigation';
import { linkTo, type AlarmFilter } from '../state/route';
import { Button } from '../ui/button';
import { Loaded, Placeholder } from '../ui/loaded';
import { useResource } from '../ui/use-resource';
import { useShortcuts } from '../ui/use-shortcuts';
import { useThrottled } from '../ui/use-throttled';
import { AlarmDetail } from './alarm-detail';
import { AlarmFilters } from './alarm-filters';
import { AlarmList } from './alarm-list';

const PAGE_SIZE = 100;
const MIN_REFRESH_MS = 1000;

interface AlarmReviewProps {
  filter: AlarmFilter;
  selectedId?: string;
}

export function AlarmReview({ filter, selectedId }: AlarmReviewProps): JSX.Element {
  const [periodMs, setPeriodMs] = useState<number | undefined>(undefined);
  const query = JSON.stringify([filter, periodMs]);
  const [paging, setPaging] = useState({ query, cursors: [] as string[] });
  const cursors = paging.query === query ? paging.cursors : [];
  const lastChange = useThrottled(openAlarms.seq.value ?? 0, MIN_REFRESH_MS);

  const list = useResource(() => {
    const from = periodMs && nowMs.peek() - periodMs;
    return api.alarms({ ...filter, from, limit: PAGE_SIZE, cursor: cursors.at(-1) });
  }, [query, cursors.at(-1), lastChange]);
  const alarms = groupRepeats(list.value?.items ?? []).flat();

  // The selection goes into the address at once, so that a new alarm at the top does not take it over.
  useEffect(() => {
    if (!selectedId && alarms.length > 0) location.replace(linkTo.alarms(filter, alarms[0].id));
  }, [list.value]);

  function selectNeighbour(step: number): void {
    const next = alarms[alarms.findIndex(({ id }) => id === selectedId) + step];
    if (next) location.replace(linkTo.alarms(filter, next.id));
  }
  useShortcuts({ arrowdown: () => selectNeighbour(1), arrowup: () => selectNeighbour(-1) });

  return (
    <div class="alarm-review">
      <h1 class="visually-hidden">Alarm review</h1>
      <AlarmFilters
        filter={filter}
        periodMs={periodMs}
        onPeriod={setPeriodMs}
        onChange={(next) => navigate(linkTo.alarms(next))}
      />
      <section class="card scrolls" aria-label="Alarms">
        <Loaded resource={list}>
          {(page) =>
            page.items.length === 0 ? (
              <Placeholder>No alarm matches.</Placeholder>
            ) : (
              <>
                <AlarmList alarms={page.items} filter={filter} selectedId={selectedId} />
                <PageButtons
                  page={page}
                  cursors={cursors}
                  onChange={(next) => setPaging({ query, cursors: next })}
                />
              </>
            )
          }
        </Loaded>
      </section>
      <section class="card alarm-detail" aria-label="Selected alarm">
        {selectedId && <AlarmDetail key={selectedId} id={selectedId} lastChange={lastChange} />}
      </section>
    </div>
  );
}

interface PageButtonsProps {
  page: Page<Alarm>;
  /** Those that led to this page. */
  cursors: string[];
  onChange: (cursors: string[]) => void;
}

function PageButtons({ page: { next }, cursors, onChange }: PageButtonsProps): JSX.Element {
  return (
    <div class="row page-buttons">
      {cursors.length > 0 && <Button onClick={() => onChange(cursors.slice(0, -1))}>Newer</Button>}
      {next && <Button onClick={() => onChange([...cursors, next])}>Older</Button>}
    </div>
  );
}
