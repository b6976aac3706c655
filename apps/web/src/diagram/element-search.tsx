import { Select } from '@mantine/core';
import { type Scenario } from '@stackelgrid/model';
import { Search } from 'lucide-react';
import { useMemo, useState } from 'react';
import { elementKey, elementsOf, elementTitle, parseElementKey, type ElementRef } from '../lib/elements.ts';

const MOST_MATCHES = 12;
const SEARCHED = ['firms', 'buses', 'lines', 'generators', 'demands', 'storage', 'interfaces'] as const;

function matches(scenario: Scenario, query: string) {
  const wanted = query.trim().toLowerCase();
  if (!wanted) return [];
  const found = SEARCHED.flatMap((list) =>
    elementsOf(scenario, list).flatMap(({ id, name }) => {
      const title = elementTitle({ list, id });
      const label = name ? `${title} · ${String(name)}` : title;
      const exact = [id, title].some((text) => text.toLowerCase() === wanted);
      return label.toLowerCase().includes(wanted) ? { value: elementKey({ list, id }), label, exact } : [];
    }),
  );
  return found.sort((a, b) => Number(b.exact) - Number(a.exact)).slice(0, MOST_MATCHES);
}

export function ElementSearch({ scenario, onFind }: { scenario: Scenario; onFind(element: ElementRef | null): void }) {
  const [query, setQuery] = useState('');
  const options = useMemo(() => matches(scenario, query), [scenario, query]);
  return (
    <Select
      aria-label="Find an element"
      placeholder="Find a bus, line or unit"
      size="xs"
      w={210}
      mr="auto"
      searchable
      selectFirstOptionOnChange
      leftSection={<Search size={14} />}
      rightSection={<></>}
      nothingFoundMessage={query.trim() && 'Nothing has that id or name'}
      data={options}
      filter={({ options: all }) => all}
      searchValue={query}
      onSearchChange={setQuery}
      value={null}
      onChange={(key) => onFind(parseElementKey(key))}
    />
  );
}
