import { plural } from '@wardbeat/display';
import { firstWhere } from '@wardbeat/report';
import { ChevronDown, ChevronUp } from 'lucide-preact';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api } from '../../api/routes';
import { Button } from '../../ui/button';
import { Select } from '../../ui/choice';
import { Loaded } from '../../ui/loaded';
import { useResource } from '../../ui/use-resource';
import { useShortcuts } from '../../ui/use-shortcuts';
import type { Workspace } from '../workspace';
import { type Disagreement, disagreementsOf } from './disagreements';

const ROWS = 10;
const ALL = 'All kinds';

function kindOf({ ours, reference }: Disagreement): string {
  if (ours && reference) return `${ours} where the reference has ${reference}`;
  return ours ? `${ours} where the reference has no beat` : `No beat where the reference has ${reference}`;
}

/** Where the labels, with their corrections, differ from the recording's reference annotations. */
export function DisagreementsPanel(workspace: Workspace): JSX.Element {
  const { stay, span, reference, revision } = workspace;
  const found = useResource(
    async () => disagreementsOf(await api.beats(stay, span), reference),
    [reference, revision.value],
  );
  return <Loaded resource={found}>{(all) => <Stepper all={all} workspace={workspace} />}</Loaded>;
}

function Stepper({
  all,
  workspace: { clock, atMs, reference, goTo },
}: {
  all: Disagreement[];
  workspace: Workspace;
}): JSX.Element {
  const [kind, setKind] = useState(ALL);
  const kinds = all.map(kindOf);
  const chosen = kind === ALL ? all : all.filter((_, index) => kinds[index] === kind);
  const here = firstWhere(chosen, ({ t }) => t >= atMs.value);
  const [previous, next] = [chosen[here - 1], chosen[firstWhere(chosen, ({ t }) => t > atMs.value)]];
  const show = (disagreement?: Disagreement): void => disagreement && goTo(disagreement.t);
  useShortcuts({ arrowup: () => show(previous), arrowdown: () => show(next) });
  const first = Math.floor(Math.min(here, chosen.length - 1) / ROWS) * ROWS;
  const countOf = (option: string): number =>
    option === ALL ? all.length : kinds.filter((each) => each === option).length;
  return (
    <div class="panel">
      <div class="row wraps">
        <Button icon={ChevronUp} disabled={!previous} onClick={() => show(previous)}>
          Previous
        </Button>
        <Button icon={ChevronDown} disabled={!next} onClick={() => show(next)}>
          Next
        </Button>
        <p role="status">
          {plural(all.length, 'disagreement')} with {plural(reference.length, 'reference beat')}
        </p>
        <span class="push-right">
          <Select
            label="Kind of disagreement"
            options={[...new Set([ALL, ...kinds.toSorted(), kind])]}
            value={kind}
            nameOf={(option) => `${option} (${countOf(option)})`}
            onChange={setKind}
          />
        </span>
      </div>
      <div>
        <table class="list">
          <tbody>
            {chosen.slice(first, first + ROWS).map((each, row) => (
              <tr key={each.t} aria-current={each.t === atMs.value}>
                <td class="soft">
                  {first + row + 1} of {chosen.length}
                </td>
                <td>
                  <button class="row-link" onClick={() => show(each)}>
                    {clock.full(each.t)}
                  </button>
                </td>
                <td>{kindOf(each)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </div>
  );
}
