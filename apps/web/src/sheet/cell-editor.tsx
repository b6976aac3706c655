import { useId, useLayoutEffect } from 'react';
import type { RenderEditCellProps } from 'react-data-grid';
import type { Element } from '../lib/elements.ts';
import { isBlock, typedIn, type SheetColumn } from './cells.ts';
import styles from './sheet.module.css';

/** The grid hands an edit over as a row. The text rides beside the row's own values, so that its id stays its own. */
const TYPED = '#typed';

export const withTyped = (row: Element, text: string): Element => ({ ...row, [TYPED]: text });
export const typedOver = (row: Element) => row[TYPED] as string | undefined;

function takeFocus(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}

interface Props extends RenderEditCellProps<Element> {
  spec: SheetColumn;
  hold(): (() => void) | undefined;
}

export function CellEditor({ row, onRowChange, onClose, spec, hold }: Props) {
  const choicesId = useId();
  useLayoutEffect(hold, [hold]);
  return (
    <label>
      <input
        ref={takeFocus}
        className={styles.editor}
        aria-label={spec.title}
        autoComplete="off"
        list={spec.choices && choicesId}
        value={typedOver(row) ?? typedIn(spec, row)}
        onChange={({ target }) => onRowChange(withTyped(row, target.value))}
        onPaste={(event) => {
          if (!isBlock(event.clipboardData.getData('text/plain'))) return;
          // The table takes it, as if the cell were not open.
          event.preventDefault();
          onClose(false, true);
        }}
      />
      {spec.choices && (
        <datalist id={choicesId}>
          {spec.choices.map((choice) => (
            <option key={choice} value={choice} />
          ))}
        </datalist>
      )}
    </label>
  );
}
