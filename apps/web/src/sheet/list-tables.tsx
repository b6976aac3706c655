import { Group, TextInput, UnstyledButton } from '@mantine/core';
import type { ListName } from '@stackelgrid/model';
import { ListFilter } from 'lucide-react';
import { useDeferredValue, useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { figure } from '../lib/format.ts';
import { useParam, useSelection } from '../lib/url-state.ts';
import styles from './sheet.module.css';
import { Sheet, type SheetProps } from './sheet.tsx';

export interface ListTab {
  list: ListName;
  title: string;
  count: number;
}

/** Which of these lists has its table open. It is kept in the address. */
export function useOpenList<List extends ListName>(lists: readonly List[]): [List, (list: List) => void] {
  const [name, setName] = useParam('table');
  const { selected } = useSelection();
  return [lists.find((list) => list === name) ?? lists.find((list) => list === selected?.list) ?? lists[0], setName];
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
  tabs,
  tools,
  ...sheet
}: Omit<SheetProps, 'filter'> & { tabs: readonly ListTab[]; tools?: ReactNode }) {
  const [, open] = useParam('table');
  const [filter, setFilter] = useFilter(sheet.list);
  const appliedFilter = useDeferredValue(filter);
  return (
    <div className={styles.frame}>
      <div className={styles.bar}>
        <div className={styles.lists} role="group" aria-label="Tables">
          {tabs.map(({ list, title, count }) => (
            <UnstyledButton key={list} aria-pressed={list === sheet.list} onClick={() => open(list)}>
              {title} <small>{figure(count, 0)}</small>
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
