import { MessageSquare } from 'lucide-react';
import { renderSortIcon, type Column } from 'react-data-grid';
import type { Element } from '../lib/elements.ts';
import { CellEditor } from './cell-editor.tsx';
import { cellText, type SheetColumn } from './cells.ts';
import styles from './sheet.module.css';

export interface CellState {
  changed?: boolean;
  problem?: string;
}

interface Options {
  editable: boolean;
  stateOf(row: Element, field: string): CellState;
  inRange(row: Element, column: number): boolean;
  threadsOn(row: Element): number | undefined;
}

export function gridColumns(specs: readonly SheetColumn[], options: Options): Column<Element>[] {
  return specs.map((spec, index) => {
    const width = Math.max(index === 0 ? 88 : 64, 6 * Math.max(spec.title.length + 1, spec.unit?.length ?? 0) + 24);
    return {
      key: spec.name,
      name: spec.title,
      frozen: index === 0,
      sortable: true,
      resizable: true,
      sortDescendingFirst: spec.numeric,
      width: `minmax(${width}px, ${spec.name === 'name' ? 2 : 1}fr)`,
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
        if (problem) return <div title={problem}>{cellText(row[spec.name]) || 'missing'}</div>;
        const threads = index === 0 && options.threadsOn(row);
        return (
          <>
            {threads && (
              <span className={styles.pin} role="img" aria-label={`Open threads: ${threads}`}>
                <MessageSquare size={12} />
                {threads}
              </span>
            )}
            {spec.show ? spec.show(row) : cellText(row[spec.name])}
          </>
        );
      },
      // A colleague's version may arrive in the middle of typing.
      editorOptions: { closeOnExternalRowChange: false },
      renderEditCell: options.editable ? (props) => <CellEditor {...props} spec={spec} /> : undefined,
    };
  });
}
