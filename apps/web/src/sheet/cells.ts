import { guardFormula } from '@stackelgrid/model';
import type { ReactNode } from 'react';
import type { Element } from '../lib/elements.ts';
import { cellText } from '../lib/format.ts';

export interface SheetColumn {
  name: string;
  title: string;
  unit?: string;
  description?: string;
  numeric?: boolean;
  /** Offered while typing. */
  choices?: readonly string[];
  /** It takes twice its share of spare width. */
  wide?: boolean;
  /** It is too long to be typed in a cell. */
  readOnly?: boolean;
  text(row: Element): string;
  /** With every digit, for the editor and the clipboard. Default: the value as it is. */
  typed?(row: Element): string;
  /** Dresses the text, where it needs more than itself. */
  show?(text: string, row: Element): ReactNode;
}

export interface CellEdit {
  id: string;
  field: string;
  text: string;
  /** What the cell held when the typing began. */
  seen?: string;
}

export const typedIn = ({ name, typed }: SheetColumn, row: Element) => typed?.(row) ?? cellText(row[name]);

/** Where a paste lands: the rows and fields from the selection's corner to the table's end, and its own size. */
export interface PasteTarget {
  ids: string[];
  fields: string[];
  height: number;
  width: number;
  /** It was copied from one of these tables. */
  isOwn?: boolean;
}

/** Marks the clipboard as one of these tables', whose numbers have a decimal point. */
export const OWN_CLIPBOARD = 'application/x-stackelgrid';

/** A rectangle of cells, by row and column index, ends included. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

function clipboardCell(typed: string): string {
  const text = Number.isNaN(Number(typed)) ? guardFormula(typed) : typed;
  return /[\t\r\n"]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const clipboardText = (cells: string[][]) => cells.map((row) => row.map(clipboardCell).join('\t')).join('\n');

/** More than one cell, which a text box would run together. */
export const isBlock = (text: string) => /[\t\r\n]/.test(text.replace(/\r?\n$/, ''));

/** Undoes the guard that `clipboardText` puts before a would-be formula. */
export const unguarded = (text: string) => text.replace(/^'(?=\s*[=+\-@])/, '');
