import { plural } from '@wardbeat/display';
import type { Alarm } from '@wardbeat/protocol';
import { ChevronDown, ChevronUp } from 'lucide-preact';
import { Fragment, type JSX } from 'preact';
import { useState } from 'preact/hooks';
import { AlarmTag } from './alarm-tag';
import { type AlarmSeries, groupRepeats, seriesId } from './group-repeats';

interface RowProps {
  selectedId?: string;
  /** `name` is for the cell that names the alarm. */
  row: (alarm: Alarm, name: JSX.Element) => JSX.Element;
}

/** A table's rows, in which an alarm and its repeats share that of the newest until they are unfolded. */
export function SeriesRows({ alarms, ...props }: RowProps & { alarms: readonly Alarm[] }): JSX.Element {
  return (
    <tbody>
      {groupRepeats(alarms).map((series) => (
        <Series key={seriesId(series[0])} series={series} {...props} />
      ))}
    </tbody>
  );
}

function Series({ series, selectedId, row }: RowProps & { series: AlarmSeries }): JSX.Element {
  const [isUnfolded, setUnfolded] = useState(false);
  const [newest, ...earlier] = series;
  const name = (
    <span class="row wraps series-name">
      <AlarmTag alarm={newest} />
      {earlier.length === 0 && newest.repeat && <small class="soft">repeat</small>}
      {earlier.length > 0 && (
        <button type="button" aria-expanded={isUnfolded} onClick={() => setUnfolded(!isUnfolded)}>
          {plural(series.filter(({ repeat }) => repeat).length, 'repeat')}
          {isUnfolded ? <ChevronUp /> : <ChevronDown />}
        </button>
      )}
    </span>
  );
  return (
    <>
      {row(newest, name)}
      {earlier
        .filter(({ id }) => isUnfolded || id === selectedId)
        .map((alarm) => (
          <Fragment key={alarm.id}>
            {row(alarm, <span class="soft series-member">{alarm.repeat ? 'Repeat' : 'First alarm'}</span>)}
          </Fragment>
        ))}
    </>
  );
}
