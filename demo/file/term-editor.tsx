import { useMemo } from 'preact/hooks';
import type { Book, FieldType } from 'ratebook';
import { fieldsOf, operators, suggestions, type Term } from './table-query.js';

const examples: Record<FieldType, string> = {
  string: 'The exact text',
  integer: 'A whole number',
  decimal: 'A number',
  boolean: 'true or false',
  date: 'YYYY-MM-DD',
  datetime: 'YYYY-MM-DD hh:mm',
  time: 'hh:mm',
  monthDay: 'MM-DD',
};

interface TermEditorProps {
  book: Book;
  term: Term;
  change(changes: Partial<Term>): void;
  remove(): void;
}

/** One filter: a column, a comparison and a value. */
export function TermEditor({ book, term, change, remove }: TermEditorProps) {
  const fields = fieldsOf(book);
  const values = useMemo(() => suggestions(book, term.field), [book, term.field]);
  const listId = `values-${term.key}`;
  return (
    <div class="term field">
      <select
        aria-label="Column"
        value={term.field}
        onChange={(event) => change({ field: event.currentTarget.value, value: '' })}
      >
        {fields.map(({ name }) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
      <select
        aria-label="Comparison"
        value={term.operator}
        onChange={(event) => change({ operator: event.currentTarget.value as Term['operator'] })}
      >
        {Object.entries(operators).map(([operator, text]) => (
          <option key={operator} value={operator}>
            {text}
          </option>
        ))}
      </select>
      <input
        type="text"
        aria-label="Value"
        list={listId}
        placeholder={examples[fields.find(({ name }) => name === term.field)!.type]}
        value={term.value}
        onInput={(event) => change({ value: event.currentTarget.value })}
      />
      <datalist id={listId}>
        {values.map((value) => (
          <option key={value} value={value} />
        ))}
      </datalist>
      <button type="button" class="round" aria-label="Remove this filter" onClick={remove}>
        ×
      </button>
    </div>
  );
}
