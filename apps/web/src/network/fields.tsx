import { Textarea, TextInput } from '@mantine/core';
import type { Field } from '@stackelgrid/model';
import { useState } from 'react';
import { setCells, setSetting } from '../draft/edits.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { fieldsOf, type ElementRef } from '../lib/elements.ts';
import { cellText } from '../lib/format.ts';
import { useSelection } from '../lib/url-state.ts';
import type { CellState } from '../sheet/grid-columns.tsx';
import { defaultText } from './defaults.ts';
import styles from './network.module.css';

interface FieldProps extends CellState {
  field: Field;
  values: Record<string, unknown>;
  onEnter?(text: string): void;
}

/** What is typed takes effect on Enter or on leaving the box, as in a cell. */
function FieldInput({ field, values, changed, problem, onEnter }: FieldProps) {
  const [typed, setTyped] = useState<string | null>(null);
  const isLong = field.name === 'description';
  function finish(): void {
    if (typed !== null) onEnter?.(typed);
    setTyped(null);
  }
  const Input = isLong ? Textarea : TextInput;
  return (
    <Input
      size="xs"
      className={[
        isLong && styles.wide,
        field.name === 'name' && field.required && styles.double,
        changed && styles.changed,
      ]
        .filter(Boolean)
        .join(' ')}
      label={
        <>
          {field.title} {field.unit && <small className={styles.default}>({field.unit})</small>}
        </>
      }
      title={field.description}
      placeholder={defaultText(field.name, values)}
      readOnly={!onEnter}
      rows={isLong ? 3 : undefined}
      error={problem}
      value={typed ?? cellText(values[field.name])}
      onChange={({ target }: { target: { value: string } }) => setTyped(target.value)}
      onBlur={finish}
      onKeyDown={({ key }: { key: string }) => {
        if (key === 'Enter' && !isLong) finish();
        if (key === 'Escape') setTyped(null);
      }}
    />
  );
}

/** The fields of one element, or with none those of the scenario itself. */
export function Fields({
  copy,
  element,
  values,
}: {
  copy: WorkingCopy;
  element: ElementRef | null;
  values: Record<string, unknown>;
}) {
  const { select } = useSelection();
  function enter(field: Field, text: string): void {
    const done = copy.edit?.((scenario) =>
      element
        ? setCells(scenario, element.list, [{ id: element.id, field: field.name, text }])
        : setSetting(scenario, field, text),
    );
    if (done && element && field.name === 'id') select({ ...element, id: text.trim() });
  }
  return (
    <div className={styles.fields}>
      {fieldsOf(element?.list).map((field) => (
        <FieldInput
          key={field.name}
          field={field}
          values={values}
          {...copy.stateOf(element?.list, element?.id, field.name)}
          onEnter={copy.edit && ((text) => enter(field, text))}
        />
      ))}
    </div>
  );
}
