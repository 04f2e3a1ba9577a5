import { plural } from '@wardbeat/display';
import { bedKey, type Bed } from '@wardbeat/protocol';
import { ChevronLeft, ChevronRight } from 'lucide-preact';
import type { JSX } from 'preact';
import { AlarmBadge } from '../alarms/alarm-badge';
import { announcedAlarms } from '../state/alarms';
import { Button } from '../ui/button';

interface PagerProps {
  beds: readonly Bed[];
  page: number;
  pageSize: number;
  onChange: (page: number) => void;
}

/** Each arrow counts the alarms on the pages in its direction. */
export function Pager({ beds, page, pageSize, onChange }: PagerProps): JSX.Element {
  if (beds.length <= pageSize) return <p class="soft pager">{plural(beds.length, 'bed')}</p>;
  const first = page * pageSize;
  const end = Math.min(beds.length, first + pageSize);
  return (
    <div class="row pager">
      <Button
        icon={ChevronLeft}
        aria-label="Previous beds"
        disabled={page === 0}
        onClick={() => onChange(page - 1)}
      >
        <AlarmsAmong beds={beds.slice(0, first)} />
      </Button>
      <p class="soft">
        {first + 1}–{end} of {beds.length}
      </p>
      <Button aria-label="Next beds" disabled={end === beds.length} onClick={() => onChange(page + 1)}>
        <AlarmsAmong beds={beds.slice(end)} />
        <ChevronRight />
      </Button>
    </div>
  );
}

function AlarmsAmong({ beds }: { beds: readonly Bed[] }): JSX.Element {
  const keys = new Set(beds.map(bedKey));
  return <AlarmBadge alarms={announcedAlarms.value.filter((alarm) => keys.has(bedKey(alarm)))} />;
}
