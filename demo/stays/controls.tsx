import { addDays, daysOf, monthOf } from '../common/days.js';
import { counted, monthName, number } from '../common/format.js';
import type { Facets } from './results.js';
import { mostGuests, mostNights, type Search, sorts } from './search.js';
import { type Feature, featureNames, features, type Nights } from './shape.js';

interface ControlProps {
  search: Search;
  change(changes: Partial<Search>): void;
}

interface SelectProps {
  label: string;
  name: string;
  value: string | number;
  options: [value: string | number, text: string][];
  pick(value: string): void;
}

function Select({ label, name, value, options, pick }: SelectProps) {
  return (
    <label class="field">
      <span>{label}</span>
      <select name={name} value={value} onChange={(event) => pick(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

const upTo = (most: number, noun: string) =>
  Array.from({ length: most }, (_, at): [number, string] => [at + 1, counted(at + 1, noun)]);

export function SearchBar({ search, open, change }: ControlProps & { open: Nights }) {
  const months = [...new Set(daysOf(open.from, open.to).map(monthOf))];
  return (
    <div class="panel search-bar">
      <fieldset class="switch" aria-label="Dates">
        {[false, true].map((flexible) => (
          <label key={flexible}>
            <input
              type="radio"
              name="dates"
              value={flexible ? 'flexible' : 'exact'}
              checked={search.flexible === flexible}
              onChange={() => change({ flexible })}
            />
            {flexible ? 'Flexible dates' : 'Exact dates'}
          </label>
        ))}
      </fieldset>
      {search.flexible ? (
        <Select
          label="Any time in"
          name="month"
          value={search.month}
          options={months.map((month) => [month, monthName(month)])}
          pick={(month) => change({ month })}
        />
      ) : (
        <label class="field">
          <span>Check-in</span>
          <input
            type="date"
            name="from"
            min={open.from}
            max={addDays(open.to, -1)}
            value={search.from}
            onInput={(event) => change({ from: event.currentTarget.value })}
          />
        </label>
      )}
      <Select
        label="Length"
        name="nights"
        value={search.nights}
        options={upTo(mostNights, 'night')}
        pick={(nights) => change({ nights: Number(nights) })}
      />
      <Select
        label="Party"
        name="guests"
        value={search.guests}
        options={upTo(mostGuests, 'guest')}
        pick={(guests) => change({ guests: Number(guests) })}
      />
      <Select
        label="Show first"
        name="sort"
        value={search.sort}
        options={Object.entries(sorts)}
        pick={(sort) => change({ sort: sort as Search['sort'] })}
      />
      <button type="submit" class="button without-script">
        Search
      </button>
    </div>
  );
}

interface FacetProps {
  title: string;
  name: string;
  choices: { value: string; text: string; count: number }[];
  chosen: string[];
  choose(values: string[]): void;
}

function Facet({ title, name, choices, chosen, choose }: FacetProps) {
  const toggled = (value: string) =>
    choices.map((choice) => choice.value).filter((each) => chosen.includes(each) !== (each === value));
  return (
    <fieldset class="facet">
      <legend>{title}</legend>
      <div>
        {choices.map(({ value, text, count }) => (
          <label key={value} class={count === 0 ? 'none' : undefined}>
            <input
              type="checkbox"
              name={name}
              value={value}
              checked={chosen.includes(value)}
              onChange={() => choose(toggled(value))}
            />
            <span>{text}</span> <small>{number(count)}</small>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

export function Filters({ search, facets, change }: ControlProps & { facets: Facets }) {
  const valuesOf = (field: 'region' | 'kind') =>
    facets[field].map(({ value, count }) => ({ value: String(value), text: String(value), count }));
  const withFeature = featureNames.map((name) => ({
    value: name,
    text: features[name],
    count: facets[name].find(({ value }) => value === true)?.count ?? 0,
  }));
  return (
    <>
      <Facet
        title="Region"
        name="region"
        choices={valuesOf('region')}
        chosen={search.region}
        choose={(region) => change({ region })}
      />
      <Facet
        title="Kind of home"
        name="kind"
        choices={valuesOf('kind')}
        chosen={search.kind}
        choose={(kind) => change({ kind })}
      />
      <Facet
        title="Must have"
        name="feature"
        choices={withFeature}
        chosen={search.features}
        choose={(names) => change({ features: names as Feature[] })}
      />
    </>
  );
}
