import { formatDayAndTime, formatDuration, SECOND_MS } from '@wardbeat/display';
import { bedKey, type StaySummary } from '@wardbeat/protocol';
import { Undo2 } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../api/routes';
import { bedsByKey, whoIsIn } from '../state/beds';
import { navigate } from '../state/navigation';
import { linkTo } from '../state/route';
import { isReviewOnly, mayAct } from '../state/session';
import { Button } from '../ui/button';
import { FormDialog } from '../ui/form-dialog';
import { Loaded, Placeholder } from '../ui/loaded';
import { useResource } from '../ui/use-resource';
import { matchesSearch } from '../ward/bed-selection';

const REFRESH_MS = 15 * SECOND_MS;
const MAX_ROWS = 200;

/** The stays that have ended, or the recordings of `wardbeat review`. */
export function StayList(): JSX.Element {
  const stays = useResource(api.pastStays, [], REFRESH_MS);
  const [search, setSearch] = useState('');
  const [undoing, setUndoing] = useState<StaySummary | null>(null);
  return (
    <section class="card stay-list">
      <header class="row wraps">
        <h1>{isReviewOnly.value ? 'Recordings' : 'Past stays'}</h1>
        <input
          class="input push-right"
          type="search"
          placeholder="Search"
          aria-label="Search stays"
          value={search}
          onInput={({ currentTarget }) => setSearch(currentTarget.value)}
        />
      </header>
      <div class="scrolls">
        <Loaded resource={stays}>
          {(all) => (
            <StayTable stays={all.filter((stay) => matchesSearch(stay, search))} onUndo={setUndoing} />
          )}
        </Loaded>
      </div>
      {undoing && <UndoDialog stay={undoing} onClose={() => setUndoing(null)} />}
    </section>
  );
}

function StayTable({
  stays,
  onUndo,
}: {
  stays: StaySummary[];
  onUndo: (stay: StaySummary) => void;
}): JSX.Element {
  if (stays.length === 0)
    return <Placeholder>None found. A stay that goes on is reviewed from its bed.</Placeholder>;
  const columns = isReviewOnly.value
    ? ['Recording', 'Leads', 'Reference']
    : ['Patient', 'Record number', 'Bed', 'Discharged'];
  const cellsOf = ({
    recording,
    signal,
    patient,
    ward,
    bed,
    dischargedAt,
  }: StaySummary): (string | undefined)[] =>
    recording
      ? [signal?.leads.join(', '), recording.hasReference ? 'Yes' : 'No']
      : [patient?.recordNumber, `${ward} ${bed}`, formatDayAndTime(dischargedAt ?? 0)];
  return (
    <table class="list">
      <thead>
        <tr>
          {[...columns, 'Length'].map((column) => (
            <th>{column}</th>
          ))}
          <td />
        </tr>
      </thead>
      <tbody>
        {stays.slice(0, MAX_ROWS).map((stay) => (
          <tr key={linkTo.stay(stay)}>
            <th scope="row">
              <a class="row-link" href={linkTo.stay(stay)}>
                {whoIsIn(stay) || 'No name'}
              </a>
            </th>
            {cellsOf(stay).map((cell) => (
              <td>{cell}</td>
            ))}
            <td>{formatDuration((stay.dischargedAt ?? 0) - stay.admittedAt)}</td>
            <td>
              <span class="row row-buttons">
                <a class="button" href={linkTo.report(stay)}>
                  Report
                </a>
                {mayAct.value && !stay.recording && (
                  <Button icon={Undo2} onClick={() => onUndo(stay)}>
                    Undo discharge
                  </Button>
                )}
              </span>
            </td>
          </tr>
        ))}
      </tbody>
      {stays.length > MAX_ROWS && (
        <caption class="soft">Search to find the other {stays.length - MAX_ROWS}.</caption>
      )}
    </table>
  );
}

function UndoDialog({ stay, onClose }: { stay: StaySummary; onClose: () => void }): JSX.Element {
  const isTaken = (bedsByKey.value.get(bedKey(stay))?.state ?? 'discharged') !== 'discharged';
  const undo = async (): Promise<void> => navigate(linkTo.bed(await api.readmit(stay)));
  return (
    <FormDialog
      title={`Put ${whoIsIn(stay) || 'this patient'} back into ${stay.ward} ${stay.bed}?`}
      submitLabel="Undo discharge"
      onSubmit={undo}
      onClose={onClose}
    >
      <p class="soft">
        {isTaken
          ? 'That bed is occupied. Move or discharge its patient first.'
          : 'Monitoring resumes, with this stay’s history, limits and learned shapes.'}
      </p>
    </FormDialog>
  );
}
