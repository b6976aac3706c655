import { guardFormula } from '@stackelgrid/model';
import type { ReactNode } from 'react';
import type { Element } from '../lib/elements.ts';
import { cellText, naturalOrder } from '../lib/format.ts';

export interface SheetColumn {
  name: string;
  title: string;
  unit?: string;
  description?: string;
  numeric?: boolean;
  /** Offered while typing. */
  choices?: readonly string[];
  text(row: Element): string;
  /** Dresses the text, where it needs more than itself. */
  show?(text: string, row: Element): ReactNode;
}

export interface CellEdit {
  id: string;
  field: string;
  text: string;
}

/** Where a paste lands: the rows and fields from the selection's corner to the table's end, and its own size. */
export interface PasteTarget {
  ids: string[];
  fields: string[];
  height: number;
  width: number;
}

/** A rectangle of cells, by row and column index, ends included. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

function clipboardCell(value: unknown): string {
  const text = typeof value === 'string' ? guardFormula(value) : cellText(value);
  return /[\t\r\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const clipboardText = (cells: unknown[][]) => cells.map((row) => row.map(clipboardCell).join('\t')).join('\n');

/** Undoes the guard that `clipboardText` puts before a would-be formula. */
export const unguarded = (text: string) => text.replace(/^'(?=\s*[=+\-@])/, '');

/** Keeps the rows that hold every word of the filter. */
export function filterRows(rows: readonly Element[], filter: string): readonly Element[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  if (words.length === 0) return rows;
  return rows.filter((row) => {
    const text = Object.values(row).map(cellText).join('\t').toLowerCase();
    return words.every((word) => text.includes(word));
  });
}

/** Empty cells come last in either direction. */
export function sortRows(rows: readonly Element[], field: string, descending: boolean): Element[] {
  return rows.toSorted(({ [field]: a }, { [field]: b }) => {
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    const order = typeof a === 'number' && typeof b === 'number' ? a - b : naturalOrder(cellText(a), cellText(b));
    return descending ? -order : order;
  });
}
