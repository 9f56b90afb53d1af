import { useMemo, useRef, useState } from 'preact/hooks';
import type { Book, FieldInfo } from 'ratebook';
import { counted, messageOf } from '../common/format.js';
import { Notice, Timing } from '../common/notice.js';
import { timed } from '../common/timed.js';
import { fieldsOf, searchTable, type TableQuery, type Term } from './table-query.js';
import { TermEditor } from './term-editor.js';

const alignment = ({ type }: FieldInfo) => (type === 'integer' || type === 'decimal' ? 'numeric' : undefined);

interface RowsProps {
  fields: FieldInfo[];
  found: ReturnType<typeof searchTable>;
  order: TableQuery['order'];
  ask(changes: Partial<TableQuery>): void;
}

function Rows({ fields, found: { edges, pageInfo }, order, ask }: RowsProps) {
  const sortOf = ({ name }: FieldInfo) =>
    order?.field === name ? (order.direction === 'asc' ? 'ascending' : 'descending') : undefined;
  const sortBy = (field: FieldInfo) =>
    ask({ order: { field: field.name, direction: sortOf(field) === 'ascending' ? 'desc' : 'asc' } });
  const turns = [
    { text: 'Previous', possible: pageInfo.hasPreviousPage, page: { before: pageInfo.startCursor } },
    { text: 'Next', possible: pageInfo.hasNextPage, page: { after: pageInfo.endCursor } },
  ];
  return (
    <>
      <div class="rows">
        <table>
          <thead>
            <tr>
              {fields.map((field) => (
                <th key={field.name} scope="col" class={alignment(field)} aria-sort={sortOf(field)}>
                  <button type="button" onClick={() => sortBy(field)}>
                    <b>{field.name}</b> <small>{field.type}</small>
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {edges.map(({ cursor, node }) => (
              <tr key={cursor}>
                {fields.map((field) => (
                  <td key={field.name} class={alignment(field)}>
                    {String(node[field.name] ?? '')}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <div class="actions pager">
        {turns.map(({ text, possible, page }) => (
          <button
            key={text}
            type="button"
            class="button quiet"
            aria-disabled={!possible}
            onClick={() => possible && ask({ page })}
          >
            {text}
          </button>
        ))}
      </div>
    </>
  );
}

/** Filters, sorts and pages any table. */
export function Explorer({ book }: { book: Book }) {
  const fields = fieldsOf(book);
  const lastKey = useRef(0);
  const addButton = useRef<HTMLButtonElement>(null);
  const field = (fields.find(({ name }) => name !== book.info.tables.resources!.id) ?? fields[0]!).name;
  const newTerm = (): Term => ({ key: ++lastKey.current, field, operator: 'eq', value: '' });
  const [query, setQuery] = useState<TableQuery>(() => ({ terms: [newTerm()], page: {} }));
  const { terms } = query;
  const ask = (changes: Partial<TableQuery>) => setQuery({ ...query, page: {}, ...changes });

  const { found, problem } = useMemo(() => {
    try {
      return { found: timed(() => searchTable(book, query)) };
    } catch (error) {
      return { problem: messageOf(error) };
    }
  }, [book, query]);

  function remove(at: number): void {
    ask({ terms: terms.toSpliced(at, 1) });
    addButton.current?.focus();
  }

  return (
    <>
      <div class="terms">
        {terms.map((term, at) => (
          <TermEditor
            key={term.key}
            book={book}
            term={term}
            change={(changes) => ask({ terms: terms.with(at, { ...term, ...changes }) })}
            remove={() => remove(at)}
          />
        ))}
        <button
          type="button"
          class="link"
          ref={addButton}
          onClick={() => ask({ terms: [...terms, newTerm()] })}
        >
          Add a filter
        </button>
      </div>
      {problem && <Notice title="That filter cannot be read yet">{problem}</Notice>}
      {found && (
        <div class="results-head">
          <h2 aria-live="polite">{counted(found.count, 'matching row')}</h2>
          <Timing ms={found.ms}>on this device</Timing>
        </div>
      )}
      {found?.count === 0 && (
        <Notice title="No row matches">Text is compared whole, and letter case counts.</Notice>
      )}
      {found && found.count > 0 && <Rows fields={fields} found={found} order={query.order} ask={ask} />}
    </>
  );
}
