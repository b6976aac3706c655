import { Anchor, Textarea, TextInput } from '@mantine/core';
import type { Field } from '@stackelgrid/model';
import { useId, useLayoutEffect, useState, type ClipboardEvent, type KeyboardEvent } from 'react';
import { setCells, setSetting } from '../draft/edits.ts';
import type { WorkingCopy } from '../draft/use-draft.ts';
import { typedText } from '../draft/values.ts';
import { valueText } from '../history/diffs.ts';
import { fieldsOf, type ElementRef } from '../lib/elements.ts';
import { useSelection } from '../lib/url-state.ts';
import type { CellState } from '../sheet/grid-columns.tsx';
import { isSaveKey, pastedCells } from '../ui/keys.ts';
import { choicesOf } from './columns.tsx';
import { defaultText } from './defaults.ts';
import styles from './network.module.css';
import { shownFields } from './shown-fields.ts';

interface Typed {
  text: string;
  seen: string;
}

interface FieldProps extends CellState, Pick<WorkingCopy, 'hold'> {
  field: Field;
  values: Record<string, unknown>;
  choices: readonly string[] | undefined;
  onEnter?(typed: Typed): void;
}

/** What is typed takes effect on Enter or on leaving the box, as in a cell. */
function FieldInput({ field, values, choices, changed, problem, hold, onEnter }: FieldProps) {
  const [typed, setTyped] = useState<Typed | null>(null);
  const isTyping = typed !== null;
  useLayoutEffect(() => (isTyping ? hold() : undefined), [isTyping, hold]);
  const choicesId = useId();
  const isLong = field.name === 'description' || field.type === 'series';
  const isSummary = field.type === 'seriesByOutcome';
  const value = values[field.name];
  const shown = isSummary && value ? valueText('profiles', field.name, value) : typedText(field, value);
  const type = (text: string) => setTyped({ text, seen: typed?.seen ?? shown });
  function finish(): void {
    if (typed) onEnter?.(typed);
    setTyped(null);
  }
  const Input = isLong ? Textarea : TextInput;
  return (
    <>
      <Input
        size="xs"
        className={[
          isLong && styles.wide,
          ((field.name === 'name' && field.required) || field.type === 'ids' || isSummary) && styles.double,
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
        readOnly={!onEnter || isSummary}
        rows={isLong ? 3 : undefined}
        list={choices && choicesId}
        autoComplete="off"
        error={problem}
        value={typed?.text ?? shown}
        onChange={({ target }: { target: { value: string } }) => type(target.value)}
        onPaste={(event: ClipboardEvent) => {
          const cells = onEnter && field.type === 'number' ? pastedCells(event) : undefined;
          if (cells !== undefined) type(cells);
        }}
        onBlur={finish}
        onKeyDown={(event: KeyboardEvent) => {
          if ((event.key === 'Enter' && !isLong) || isSaveKey(event)) finish();
          if (event.key === 'Escape') setTyped(null);
        }}
      />
      {choices && (
        <datalist id={choicesId}>
          {choices.map((choice) => (
            <option key={choice} value={choice} />
          ))}
        </datalist>
      )}
    </>
  );
}

interface Props {
  copy: WorkingCopy;
  element: ElementRef | null;
  values: Record<string, unknown>;
}

/** The fields of one element, or with none those of the scenario itself. */
export function Fields({ copy, element, values }: Props) {
  const { select } = useSelection();
  const [showsAll, setShowsAll] = useState(false);
  const all = fieldsOf(element?.list);
  const fields = element && !showsAll ? shownFields(element.list, copy.base.scenario, copy.scenario) : all;
  function enter(field: Field, typed: Typed): void {
    const done = copy.edit?.((scenario) =>
      element
        ? setCells(scenario, element.list, [{ id: element.id, field: field.name, ...typed }])
        : setSetting(scenario, field, typed),
    );
    if (done && element && field.name === 'id') select({ ...element, id: typed.text.trim() });
  }
  return (
    <div className={styles.fields}>
      {fields.map((field) => (
        <FieldInput
          key={field.name}
          {...{ field, values }}
          choices={choicesOf(field, copy.scenario)}
          {...copy.stateOf(element?.list, element?.id, field.name)}
          hold={copy.hold}
          onEnter={copy.edit && ((typed) => enter(field, typed))}
        />
      ))}
      {copy.edit && fields.length < all.length && (
        <Anchor component="button" size="xs" className={styles.more} onClick={() => setShowsAll(true)}>
          More fields
        </Anchor>
      )}
    </div>
  );
}
