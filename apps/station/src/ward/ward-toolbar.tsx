import { Search, SlidersHorizontal } from 'lucide-preact';
import type { ComponentChildren, JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { AlarmBadge } from '../alarms/alarm-badge';
import { LimitsForm } from '../limits/limits-form';
import { announcedAlarms } from '../state/alarms';
import { wards } from '../state/beds';
import { navigate } from '../state/navigation';
import { bedOrder, TILES_PER_PAGE, tilesPerPage } from '../state/preferences';
import { linkTo } from '../state/route';
import { Button } from '../ui/button';
import { Segments, Select } from '../ui/choice';
import { Dialog } from '../ui/dialog';
import { useShortcuts } from '../ui/use-shortcuts';

const MAX_WARD_TABS = 5;

interface WardToolbarProps {
  ward?: string;
  search: string;
  onSearch: (search: string) => void;
  onSearchSubmit: () => void;
  children: ComponentChildren;
}

export function WardToolbar({
  ward,
  search,
  onSearch,
  onSearchSubmit,
  children,
}: WardToolbarProps): JSX.Element {
  const searchBox = useRef<HTMLInputElement>(null);
  useShortcuts({ '/': () => searchBox.current?.focus() });
  const onlyWard = ward ?? (wards.value.length === 1 ? wards.value[0] : undefined);
  return (
    <div class="row wraps ward-toolbar">
      <WardChooser ward={ward} />
      {children}
      <div class="row ward-controls">
        <label class="search">
          <Search />
          <input
            ref={searchBox}
            class="input"
            type="search"
            placeholder="Bed or patient"
            aria-label="Search beds"
            value={search}
            onInput={({ currentTarget }) => onSearch(currentTarget.value)}
            onKeyDown={({ key }) => key === 'Enter' && onSearchSubmit()}
          />
        </label>
        <Segments
          label="Order of beds"
          options={['bed', 'urgency'] as const}
          value={bedOrder.value}
          nameOf={(order) => `By ${order}`}
          onChange={(order) => (bedOrder.value = order)}
        />
        <Select
          label="Beds on a page"
          options={TILES_PER_PAGE}
          value={tilesPerPage.value}
          nameOf={(count) => `Up to ${count}`}
          onChange={(count) => (tilesPerPage.value = count)}
        />
        {onlyWard && <WardLimits ward={onlyWard} />}
      </div>
    </div>
  );
}

function WardChooser({ ward }: { ward?: string }): JSX.Element {
  if (wards.value.length === 1 && !ward) return <p class="ward-name">{wards.value[0]}</p>;
  const options = [undefined, ...wards.value];
  const nameOf = (option?: string): string => option ?? 'All wards';
  if (wards.value.length > MAX_WARD_TABS) {
    const show = (option?: string): void => navigate(linkTo.ward(option));
    return <Select label="Ward" options={options} value={ward} nameOf={nameOf} onChange={show} />;
  }
  return (
    <nav aria-label="Wards">
      {options.map((option) => (
        <a class="tab" href={linkTo.ward(option)} aria-current={option === ward ? 'page' : undefined}>
          {nameOf(option)}
          <AlarmBadge alarms={announcedAlarms.value.filter((alarm) => alarm.ward === option)} />
        </a>
      ))}
    </nav>
  );
}

function WardLimits({ ward }: { ward: string }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button icon={SlidersHorizontal} onClick={() => setOpen(true)}>
        Ward limits
      </Button>
      {isOpen && (
        <Dialog title={`Alarm limits of ${ward}`} wide onClose={() => setOpen(false)}>
          <LimitsForm scope={{ ward }} />
        </Dialog>
      )}
    </>
  );
}
