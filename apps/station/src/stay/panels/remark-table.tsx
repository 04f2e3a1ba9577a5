import { formatRecentTime } from '@wardbeat/display';
import type { Remark } from '@wardbeat/protocol';
import type { ComponentChildren, JSX } from 'preact';
import { Loaded, Placeholder } from '../../ui/loaded';
import type { Resource } from '../../ui/use-resource';
import type { Workspace } from '../workspace';

interface RemarkTableProps<Item> {
  remarks: Resource<Item[]>;
  workspace: Workspace;
  whenEmpty: string;
  timeOf: (item: Item) => number;
  textOf: (item: Item) => string;
  buttonsOf: (item: Item) => ComponentChildren;
}

/** Strips or corrections, the latest first. A click on one takes the paper to it. */
export function RemarkTable<Item extends Remark>({
  remarks,
  workspace: { clock, goTo },
  whenEmpty,
  timeOf,
  textOf,
  buttonsOf,
}: RemarkTableProps<Item>): JSX.Element {
  const row = (item: Item): JSX.Element => (
    <tr key={item.id}>
      <td>
        <button class="row-link" onClick={() => goTo(timeOf(item))}>
          {clock.full(timeOf(item))}
        </button>
      </td>
      <td class="remark-text">{textOf(item)}</td>
      <td class="soft">
        {item.savedBy}, {formatRecentTime(item.savedAt)}
      </td>
      <td>
        <span class="row row-buttons">{buttonsOf(item)}</span>
      </td>
    </tr>
  );
  return (
    <Loaded resource={remarks}>
      {(items) =>
        items.length === 0 ? (
          <Placeholder>{whenEmpty}</Placeholder>
        ) : (
          <div>
            <table class="list">
              <tbody>{items.map(row)}</tbody>
            </table>
          </div>
        )
      }
    </Loaded>
  );
}
