import { Menu } from '@mantine/core';
import { ELEMENT_NOUNS, FIELDS, LIST_TABLE, LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { Plus } from 'lucide-react';
import { useCallback, useMemo } from 'react';
import { addElement } from '../draft/add.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { elementsOf, type Element } from '../lib/elements.ts';
import { capitalised } from '../lib/format.ts';
import { useSelection } from '../lib/url-state.ts';
import { ListTables, useOpenList, type ListTab } from '../sheet/list-tables.tsx';
import { MenuButton } from '../ui/controls.tsx';
import { columnsOf } from './columns.tsx';
import { shownFields } from './shown-fields.ts';
import { useEditing } from './use-editing.tsx';

const USUAL = LISTS.filter((list) => !LIST_TABLE[list].optional);
const OPTIONAL = LISTS.filter((list) => LIST_TABLE[list].optional);
const TAB_ORDER: readonly ListName[] = ['generators', 'demands', 'lines', 'buses', 'firms', ...OPTIONAL];

/** An optional list has a tab while the version or the draft uses it. A plant counts once, whatever its steps. */
function tabsOf(base: Scenario, scenario: Scenario): ListTab[] {
  const isUsed = (list: ListName) => [base, scenario].some((each) => elementsOf(each, list).length > 0);
  return TAB_ORDER.filter((list) => USUAL.includes(list) || isUsed(list)).map((list) => ({
    list,
    title: capitalised(list),
    count: elementsOf(scenario, list).filter(({ stepOf }) => stepOf === undefined).length,
  }));
}

function AddMenu({ copy, list, onUpload }: { copy: WorkingCopy; list: ListName; onUpload(list: ListName): void }) {
  const { selected, select } = useSelection();
  const add = (to: ListName) =>
    copy.edit?.((before) => {
      const { scenario, added } = addElement(before, to, selected);
      select(added);
      return scenario;
    });
  const item = (to: ListName) => (
    <Menu.Item key={to} onClick={() => add(to)}>
      {capitalised(ELEMENT_NOUNS[to])}
    </Menu.Item>
  );
  return (
    <MenuButton label="Add" icon={Plus}>
      {USUAL.map(item)}
      <Menu.Divider />
      {OPTIONAL.map(item)}
      <Menu.Divider />
      <Menu.Item onClick={() => onUpload(list)}>{capitalised(list)} from a file or pasted rows…</Menu.Item>
    </MenuButton>
  );
}

export function NetworkTables({ copy, onUpload }: { copy: WorkingCopy; onUpload(list: ListName): void }) {
  const { base, scenario, stateOf } = copy;
  const tabs = useMemo(() => tabsOf(base.scenario, scenario), [base, scenario]);
  const [list] = useOpenList(tabs.map((tab) => tab.list));
  const { editing, dialog } = useEditing(copy, list);
  const rows = elementsOf(scenario, list);
  const named = rows.some(({ name }) => name);
  // As text, so that an edit which leaves the columns alone does not build them anew.
  const names = useMemo(
    () =>
      shownFields(list, base.scenario, scenario)
        .map(({ name }) => name)
        .join(),
    [list, base, scenario],
  );
  const { firms, profiles } = scenario;
  const columns = useMemo(() => {
    const fields = FIELDS[list].filter(({ name }) => names.split(',').includes(name));
    return columnsOf(list, fields, { firms, profiles }, named);
  }, [list, names, firms, profiles, named]);
  return (
    <>
      <ListTables
        {...{ tabs, list, columns, rows, editing }}
        pins={copy.pins}
        stateOf={useCallback(({ id }: Element, field: string) => stateOf(list, id, field), [stateOf, list])}
        tools={editing && <AddMenu {...{ copy, list, onUpload }} />}
      />
      {dialog}
    </>
  );
}
