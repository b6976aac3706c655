import { MessageSquare } from 'lucide-react';
import { renderSortIcon, type Column } from 'react-data-grid';
import type { Element } from '../lib/elements.ts';
import { CellEditor } from './cell-editor.tsx';
import { typedIn, type SheetColumn } from './cells.ts';
import styles from './sheet.module.css';

export interface CellState {
  changed?: boolean;
  problem?: string;
}

interface Options {
  /** Absent where the table is only read. */
  hold?(): (() => void) | undefined;
  widths: readonly number[];
  stateOf(row: Element, field: string): CellState;
  inRange(row: Element, column: number): boolean;
  threadsOn(row: Element): number | undefined;
}

const ROWS_MEASURED = 300;
/** Pixels: of a digit in a cell, of a letter in a header, and around either. */
const [DIGIT, LETTER, PADDING] = [8.2, 6, 20];
const WIDEST = 240;

/** Wide enough for the header and the values, as a number that is cut short misleads. */
export function columnWidths(specs: readonly SheetColumn[], rows: readonly Element[]): number[] {
  const step = Math.ceil(rows.length / ROWS_MEASURED);
  const sample = rows.filter((_, index) => index % step === 0);
  return specs.map(({ title, unit = '', text, numeric }) => {
    const longest = sample.reduce((most, row) => Math.max(most, text(row).length), 0);
    // Beside a text there may be a swatch or a count of threads.
    const content = Math.min(WIDEST, DIGIT * longest + (numeric ? 0 : 24));
    return Math.ceil(PADDING + Math.max(44, content, LETTER * Math.max(title.length + 1.5, unit.length + 0.5)));
  });
}

export function gridColumns(specs: readonly SheetColumn[], options: Options): Column<Element>[] {
  const { hold } = options;
  return specs.map((spec, index) => {
    return {
      key: spec.name,
      name: spec.title,
      frozen: index === 0,
      sortable: true,
      resizable: true,
      sortDescendingFirst: spec.numeric,
      width: `minmax(${options.widths[index]}px, ${(spec.wide ?? spec.name === 'name') ? 2 : 1}fr)`,
      headerCellClass: spec.numeric ? styles.numeric : undefined,
      renderHeaderCell: ({ sortDirection }) => (
        <span className={styles.header} title={spec.description}>
          {spec.title} {renderSortIcon({ sortDirection })}
          {spec.unit && <small>{spec.unit}</small>}
        </span>
      ),
      cellClass(row) {
        const { changed, problem } = options.stateOf(row, spec.name);
        const look = options.inRange(row, index)
          ? styles.inRange
          : problem
            ? styles.problem
            : changed && styles.changed;
        return [spec.numeric && styles.numeric, look].filter(Boolean).join(' ');
      },
      renderCell({ row }) {
        const { problem } = options.stateOf(row, spec.name);
        if (problem)
          return <div title={problem}>{(spec.readOnly ? spec.text(row) : typedIn(spec, row)) || 'missing'}</div>;
        const threads = index === 0 && options.threadsOn(row);
        return (
          <>
            {threads && (
              <span className={styles.pin} role="img" aria-label={`Open threads: ${threads}`}>
                <MessageSquare size={12} />
                {threads}
              </span>
            )}
            {spec.show?.(spec.text(row), row) ?? spec.text(row)}
          </>
        );
      },
      // The draft may be changed from another tab in the middle of typing.
      editorOptions: { closeOnExternalRowChange: false },
      renderEditCell: hold && !spec.readOnly ? (props) => <CellEditor {...props} {...{ spec, hold }} /> : undefined,
    };
  });
}
