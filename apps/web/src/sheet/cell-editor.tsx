import { useId } from 'react';
import type { RenderEditCellProps } from 'react-data-grid';
import type { Element } from '../lib/elements.ts';
import { cellText } from '../lib/format.ts';
import type { SheetColumn } from './cells.ts';
import styles from './sheet.module.css';

function takeFocus(input: HTMLInputElement | null): void {
  input?.focus();
  input?.select();
}

export function CellEditor({ row, onRowChange, spec }: RenderEditCellProps<Element> & { spec: SheetColumn }) {
  const choicesId = useId();
  return (
    <label>
      <input
        ref={takeFocus}
        className={styles.editor}
        aria-label={spec.title}
        list={spec.choices && choicesId}
        value={cellText(row[spec.name])}
        onChange={({ target }) => onRowChange({ ...row, [spec.name]: target.value })}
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
