import { formatDuration, HOUR_MS, PRIORITY_NAMES } from '@wardbeat/display';
import { ALARM_PRIORITIES } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { beds, wards } from '../state/beds';
import { alarmTitle, catalogue } from '../state/catalogue';
import type { AlarmFilter } from '../state/route';
import { Button } from '../ui/button';
import { Select } from '../ui/choice';

const PERIODS_MS = [1, 8, 24].map((hours) => hours * HOUR_MS);
const STATE_NAMES = {
  open: 'Open',
  raised: 'Not acknowledged',
  acknowledged: 'Acknowledged',
  cleared: 'Ended',
};
const VERDICT_NAMES = { none: 'Not judged', true: 'Judged true', false: 'Judged false' };

const keysOf = <Key extends string>(names: Record<Key, string>): Key[] => Object.keys(names) as Key[];

interface AlarmFiltersProps {
  filter: AlarmFilter;
  periodMs?: number;
  onChange: (filter: AlarmFilter) => void;
  onPeriod: (periodMs?: number) => void;
}

export function AlarmFilters({ filter, periodMs, onChange, onPeriod }: AlarmFiltersProps): JSX.Element {
  const ward = filter.ward ?? (wards.value.length === 1 ? wards.value[0] : undefined);
  const bedNames = beds.value.filter((bed) => bed.ward === ward).map(({ bed }) => bed);
  const kinds = catalogue.value.alarms.map(({ kind }) => kind);
  const change = (changes: AlarmFilter): void => onChange({ ...filter, ...changes });

  function clear(): void {
    onPeriod(undefined);
    onChange({});
  }

  return (
    <div class="row wraps alarm-filters" role="search" aria-label="Filter alarms">
      <Filter
        name="ward"
        options={wards.value}
        value={filter.ward}
        onChange={(next) => change({ ward: next, bed: undefined })}
      />
      {ward && (
        <Filter name="bed" options={bedNames} value={filter.bed} onChange={(bed) => change({ ward, bed })} />
      )}
      <Filter
        name="priority"
        options={ALARM_PRIORITIES}
        value={filter.priority}
        nameOf={(priority) => PRIORITY_NAMES[priority]}
        onChange={(priority) => change({ priority })}
      />
      <Filter
        name="kind"
        options={kinds}
        value={filter.kind}
        nameOf={alarmTitle}
        onChange={(kind) => change({ kind })}
      />
      <Filter
        name="status"
        options={keysOf(STATE_NAMES)}
        value={filter.state}
        nameOf={(state) => STATE_NAMES[state]}
        onChange={(state) => change({ state })}
      />
      <Filter
        name="verdict"
        options={keysOf(VERDICT_NAMES)}
        value={filter.verdict}
        nameOf={(verdict) => VERDICT_NAMES[verdict]}
        onChange={(verdict) => change({ verdict })}
      />
      <Filter
        name="time"
        options={PERIODS_MS}
        value={periodMs}
        nameOf={(period) => `Last ${formatDuration(period)}`}
        onChange={onPeriod}
      />
      {(periodMs || Object.keys(filter).length > 0) && (
        <Button look="quiet" onClick={clear}>
          Clear filters
        </Button>
      )}
    </div>
  );
}

interface FilterProps<Value> {
  name: string;
  options: readonly Value[];
  value?: Value;
  nameOf?: (option: Value) => string;
  onChange: (option?: Value) => void;
}

function Filter<Value>({ name, options, value, nameOf = String, onChange }: FilterProps<Value>): JSX.Element {
  return (
    <Select
      label={`Filter by ${name}`}
      options={[undefined, ...options]}
      value={value}
      nameOf={(option) => (option === undefined ? `Any ${name}` : nameOf(option))}
      onChange={onChange}
    />
  );
}
