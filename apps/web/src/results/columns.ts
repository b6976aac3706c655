import { cellText, figure, NO_VALUE } from '../lib/format.ts';
import type { SheetColumn } from '../sheet/cells.ts';

export const text = (name: string, title: string): SheetColumn => ({ name, title, text: (row) => cellText(row[name]) });

export function number(
  name: string,
  title: string,
  unit?: string,
  format: (value: number) => string = figure,
): SheetColumn {
  return {
    name,
    title,
    unit,
    numeric: true,
    text: ({ [name]: value }) => (typeof value === 'number' ? format(value) : NO_VALUE),
  };
}
