import { Group, TextInput, UnstyledButton } from '@mantine/core';
import type { ListName, Scenario } from '@stackelgrid/model';
import { ListFilter } from 'lucide-react';
import { useDeferredValue, useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { capitalised, figure } from '../lib/format.ts';
import { useParam, useSelection } from '../lib/url-state.ts';
import styles from './sheet.module.css';
import { Sheet, type SheetProps } from './sheet.tsx';

const ORDER = ['generators', 'demands', 'lines', 'buses', 'firms'] as const;

/** The list whose table is open, kept in the address. */
export function useOpenList(): [ListName, (list: ListName) => void] {
  const [name, setName] = useParam('table');
  const { selected } = useSelection();
  return [ORDER.find((list) => list === name) ?? selected?.list ?? ORDER[0], setName];
}

/** Each table keeps its own filter. The open one's is in the address, so that a link shows the same rows. */
function useFilter(list: ListName): [string, (filter: string) => void] {
  const [linked, link] = useParam('filter');
  const [filters, setFilters] = useState<Partial<Record<ListName, string>>>({ [list]: linked ?? '' });
  const filter = filters[list] ?? '';
  const share = useEffectEvent((text: string) => text !== (linked ?? '') && link(text));
  useEffect(() => void share(filter), [filter]);
  return [filter, (text) => setFilters({ ...filters, [list]: text })];
}

/** A table for each list, one shown at a time, with a filter. */
export function ListTables({
  scenario,
  tools,
  ...sheet
}: Omit<SheetProps, 'filter'> & { scenario: Scenario; tools?: ReactNode }) {
  const [, open] = useOpenList();
  const [filter, setFilter] = useFilter(sheet.list);
  const appliedFilter = useDeferredValue(filter);
  return (
    <div className={styles.frame}>
      <div className={styles.bar}>
        <div className={styles.lists} role="group" aria-label="Tables">
          {ORDER.map((list) => (
            <UnstyledButton key={list} aria-pressed={list === sheet.list} onClick={() => open(list)}>
              {capitalised(list)} <small>{figure(scenario[list].length, 0)}</small>
            </UnstyledButton>
          ))}
        </div>
        <Group gap={6} wrap="nowrap">
          <TextInput
            aria-label="Filter rows"
            placeholder="Filter"
            size="xs"
            w={120}
            leftSection={<ListFilter size={14} />}
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
          {tools}
        </Group>
      </div>
      <Sheet key={sheet.list} {...sheet} filter={appliedFilter} />
    </div>
  );
}
