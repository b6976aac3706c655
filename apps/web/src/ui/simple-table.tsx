import { Table } from '@mantine/core';
import type { ReactNode } from 'react';
import styles from './ui.module.css';

interface SimpleColumn<Row> {
  title: ReactNode;
  unit?: string;
  /** Numbers line up on the right. */
  numeric?: boolean;
  width?: number | string;
  cell(row: Row): ReactNode;
}

interface Props<Row> {
  label: string;
  columns: readonly SimpleColumn<Row>[];
  rows: readonly Row[];
  maxHeight?: number | 'none';
}

/** A short table to read. Long ones, and those to edit, are a `Sheet`. */
export function SimpleTable<Row>({ label, columns, rows, maxHeight = 440 }: Props<Row>) {
  return (
    <div className={styles.scroller} style={{ maxHeight }} tabIndex={0} role="group" aria-label={label}>
      <Table stickyHeader borderColor="var(--border)" aria-label={label}>
        <Table.Thead>
          <Table.Tr>
            {columns.map(({ title, unit, numeric, width }, index) => (
              <Table.Th key={index} scope="col" ta={numeric ? 'right' : 'left'} w={width}>
                {title}
                {unit && ` (${unit})`}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {rows.map((row, rowIndex) => (
            <Table.Tr key={rowIndex}>
              {columns.map(({ cell, numeric }, index) => (
                <Table.Td key={index} className={numeric ? styles.numeric : undefined}>
                  {cell(row)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </div>
  );
}

/** Cells keep to one line. This lets a long text break. */
export function Wrapped({ widest = 24, children }: { widest?: number; children: ReactNode }) {
  return (
    <span className={styles.wrapped} style={{ maxWidth: `min(${widest}em, 62vw)` }}>
      {children}
    </span>
  );
}
