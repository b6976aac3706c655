import { SegmentedControl, Title } from '@mantine/core';
import { Trash2, X } from 'lucide-react';
import { Threads } from '../discussion/threads.tsx';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { Blame } from '../history/blame.tsx';
import { elementKey, elementTitle, findElement } from '../lib/elements.ts';
import { useParam, useSelection } from '../lib/url-state.ts';
import { useScenario } from '../scenario/scenario.ts';
import { IconButton } from '../ui/icon-button.tsx';
import { Empty } from '../ui/layout.tsx';
import { Fields } from './fields.tsx';
import styles from './network.module.css';
import { removeAndTell } from './remove.ts';

/** The selected element's fields, notes and history. With no selection, the scenario's own. */
export function Inspector({ copy }: { copy: WorkingCopy }) {
  const { selected, select } = useSelection();
  const { pins, openThreads } = useScenario();
  const [paneName, setPane] = useParam('pane');
  const pane = paneName === 'notes' || paneName === 'history' ? paneName : 'fields';
  const values = selected && findElement(copy.scenario, selected);
  const element = values ? selected : null;
  // Until a new id is saved, notes and history are under the old one.
  const saved = element && copy.asSaved(element);
  const threads = saved ? pins.get(elementKey(saved)) : openThreads.length;
  const isUnsaved = saved && !findElement(copy.base.scenario, saved);
  return (
    <section className={styles.inspector} aria-label="Inspector">
      <div className={styles.inspectorHead}>
        <Title order={2} flex={1} fz="sm" lineClamp={1}>
          {element ? elementTitle(element) : 'Scenario'}
        </Title>
        <SegmentedControl
          size="xs"
          aria-label="What to show"
          bg="none"
          styles={{ indicator: { boxShadow: 'inset 0 0 0 1px var(--border)' } }}
          transitionDuration={0}
          withItemsBorders={false}
          value={pane}
          onChange={setPane}
          data={[
            { value: 'fields', label: 'Fields' },
            { value: 'notes', label: threads ? `Notes (${threads})` : 'Notes' },
            { value: 'history', label: 'Last changes' },
          ]}
        />
        {element && copy.edit && (
          <IconButton
            label={`Remove ${elementTitle(element)}`}
            icon={Trash2}
            onClick={() =>
              copy.edit?.((scenario) => removeAndTell(scenario, element.list, [element.id])) && select(null)
            }
          />
        )}
        {element && <IconButton label="Clear the selection" icon={X} onClick={() => select(null)} />}
      </div>
      <div className={styles.inspectorBody} key={element && elementKey(element)}>
        {pane === 'fields' && <Fields copy={copy} element={element} values={values ?? copy.scenario} />}
        {pane !== 'fields' && isUnsaved && (
          <Empty title="Only in your draft">Save it as a version, and it can have notes and a history.</Empty>
        )}
        {pane === 'notes' && !isUnsaved && <Threads on={{ versionId: copy.base.id }} element={saved} />}
        {pane === 'history' && !isUnsaved && <Blame versionId={copy.base.id} element={saved} />}
      </div>
    </section>
  );
}
