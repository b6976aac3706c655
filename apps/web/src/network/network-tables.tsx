import { Menu } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { ELEMENT_NOUNS, FIELDS, LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { Plus } from 'lucide-react';
import { useCallback, useMemo } from 'react';
import { addElement, setCells } from '../draft/edits.ts';
import { paste } from '../draft/paste.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { firmColours } from '../lib/colours.ts';
import { elementsOf, type Element } from '../lib/elements.ts';
import { capitalised, inputText } from '../lib/format.ts';
import { useSelection } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import type { SheetColumn } from '../sheet/cells.ts';
import { ListTables, useOpenList } from '../sheet/list-tables.tsx';
import type { SheetEditing } from '../sheet/sheet.tsx';
import { MenuButton } from '../ui/controls.tsx';
import { useDialog } from '../ui/form-dialog.tsx';
import { Swatch } from '../ui/layout.tsx';
import { defaultText } from './defaults.ts';
import styles from './network.module.css';
import { removeAndTell } from './remove.ts';
import { UpdateTableDialog } from './update-table-dialog.tsx';

const TABLES = ['generators', 'demands', 'lines', 'buses', 'firms'] as const;

/** The cell's editor and the inspector have every digit. */
const TABLE_DIGITS = 6;

function columnsOf(list: ListName, firms: Scenario['firms'], named: boolean): SheetColumn[] {
  const colourOf = firmColours(firms);
  const columns = FIELDS[list].map(({ name, title, unit, description, type, choices, refersTo }): SheetColumn => ({
    ...{ name, title, unit, description, numeric: type === 'number' },
    choices: refersTo === 'firms' ? firms.map(({ id }) => id) : type === 'boolean' ? ['yes', 'no'] : choices,
    text: (row) => (row[name] == null ? defaultText(name, row) : inputText(row[name], TABLE_DIGITS)),
    show(text, row) {
      if (row[name] == null) return <span className={styles.default}>{text}</span>;
      const isFirm = refersTo === 'firms' || (list === 'firms' && name === 'id');
      return isFirm ? <Swatch colour={colourOf(text)}>{text}</Swatch> : text;
    },
  }));
  // An empty column of names would push the figures out of view.
  return named ? columns : columns.toSorted((a, b) => Number(a.name === 'name') - Number(b.name === 'name'));
}

function editingOf(edit: NonNullable<WorkingCopy['edit']>, list: ListName): SheetEditing {
  return {
    onEdit: (edits) => edit((scenario) => setCells(scenario, list, edits)),
    onRemove: (ids) => edit((scenario) => removeAndTell(scenario, list, ids)),
    onPaste: (text, target) =>
      edit((before) => {
        const { scenario, note } = paste(before, list, text, target);
        if (note) notifications.show({ message: note });
        return scenario;
      }),
  };
}

function AddMenu({ copy, list }: { copy: WorkingCopy; list: ListName }) {
  const { selected, select } = useSelection();
  const { dialog, open } = useDialog();
  const add = (to: ListName) =>
    copy.edit?.((before) => {
      const { scenario, added } = addElement(before, to, selected);
      select(added);
      return scenario;
    });
  return (
    <>
      <MenuButton label="Add" icon={Plus}>
        {LISTS.map((to) => (
          <Menu.Item key={to} onClick={() => add(to)}>
            {capitalised(ELEMENT_NOUNS[to])}
          </Menu.Item>
        ))}
        <Menu.Divider />
        <Menu.Item onClick={() => open((close) => <UpdateTableDialog copy={copy} list={list} onClose={close} />)}>
          {capitalised(list)} from a file or pasted rows…
        </Menu.Item>
      </MenuButton>
      {dialog}
    </>
  );
}

export function NetworkTables({ copy }: { copy: WorkingCopy }) {
  const { base, scenario, stateOf, edit } = copy;
  const [list] = useOpenList(TABLES);
  const named = list === 'buses' || list === 'firms' || elementsOf(base.scenario, list).some(({ name }) => name);
  const columns = useMemo(() => columnsOf(list, scenario.firms, named), [list, scenario.firms, named]);
  return (
    <ListTables
      {...{ list, columns }}
      tabs={TABLES.map((each) => ({ list: each, title: capitalised(each), count: scenario[each].length }))}
      rows={elementsOf(scenario, list)}
      pins={useScenario().pins}
      stateOf={useCallback(({ id }: Element, field: string) => stateOf(list, id, field), [stateOf, list])}
      editing={edit && editingOf(edit, list)}
      tools={edit && <AddMenu copy={copy} list={list} />}
    />
  );
}
