import { formatRecentTime, SECOND_MS } from '@wardbeat/display';
import type { AuditRecord, Page, RejectedFrames } from '@wardbeat/protocol';
import type { JSX } from 'preact';
import { api } from '../api/routes';
import { mayAct } from '../state/session';
import { Loaded, Placeholder } from '../ui/loaded';
import { useResource } from '../ui/use-resource';
import { describeAction } from './audit-text';

const REFRESH_MS = 3 * SECOND_MS;

export function LogView(): JSX.Element {
  return (
    <div class="log-view">
      <h1 class="visually-hidden">Log</h1>
      <Log
        title="Rejected frames"
        about="What devices sent that could not be used, since the monitor started"
        whenEmpty="No frame has been rejected."
        columns={['Last', 'Topic', 'Cause', 'Frames']}
        load={api.rejectedFrames}
        row={rejectionRow}
      />
      {mayAct.value && (
        <Log
          title="Actions"
          about="Who did what, the latest first"
          whenEmpty="Nobody has changed anything yet."
          columns={['Time', 'Who', 'Where', 'What']}
          load={api.audit}
          row={actionRow}
        />
      )}
    </div>
  );
}

interface LogProps<Item> {
  title: string;
  about: string;
  whenEmpty: string;
  columns: string[];
  load: () => Promise<Page<Item>>;
  row: (item: Item) => JSX.Element;
}

function Log<Item>({ title, about, whenEmpty, columns, load, row }: LogProps<Item>): JSX.Element {
  const resource = useResource(load, [], REFRESH_MS);
  return (
    <section class="card scrolls" aria-label={title} tabindex={0}>
      <h2>
        {title} <small>{about}</small>
      </h2>
      <Loaded resource={resource}>
        {({ items }) =>
          items.length === 0 ? (
            <Placeholder>{whenEmpty}</Placeholder>
          ) : (
            <table class="list">
              <thead>
                <tr>
                  {columns.map((column) => (
                    <th>{column}</th>
                  ))}
                </tr>
              </thead>
              <tbody>{items.map(row)}</tbody>
            </table>
          )
        }
      </Loaded>
    </section>
  );
}

function rejectionRow({ topic, cause, count, lastAt, lastMessage }: RejectedFrames): JSX.Element {
  return (
    <tr>
      <td class="soft">{formatRecentTime(lastAt)}</td>
      <th scope="row">{topic}</th>
      <td>
        {cause}
        <p class="soft">{lastMessage}</p>
      </td>
      <td>{count.toLocaleString('en')}</td>
    </tr>
  );
}

function actionRow(record: AuditRecord): JSX.Element {
  return (
    <tr>
      <td class="soft">{formatRecentTime(record.t)}</td>
      <td>{record.user}</td>
      <th scope="row">
        {record.ward} {record.bed}
      </th>
      <td>{describeAction(record)}</td>
    </tr>
  );
}
