import { InputError, isBlank, noteStyle, readCell } from '@stackelgrid/model';
import type { Cell, CellValue, Field, NumberStyle } from '@stackelgrid/model';
import type { Sheet, SheetRow } from './sheet.ts';

/** A field, in a column whose heading may give a multiple of its unit. */
export interface ScaledField {
  field: Field;
  unit?: string;
  scale: number;
}

/** Drops the noise that binary arithmetic leaves in the last digit. */
export const tidy = (value: number) => Number(value.toPrecision(15));

export function unitRefusal({ unit }: Pick<Field, 'unit'>): string {
  return `is not in ${unit ? `${unit} or a multiple of it` : 'shares or per cent'}. Convert the numbers, or mend the heading.`;
}

export function readScaled({ field, unit, scale }: ScaledField, cell: Cell | undefined, style: NumberStyle): CellValue {
  // A cell that says "90 %" itself has been divided when it is read.
  if (scale === 1 || (typeof cell === 'string' && cell.trimEnd().endsWith('%'))) return readCell(field, cell, style);
  const value = readCell({ ...field, unit }, cell, style);
  return typeof value === 'number' ? tidy(value * scale) : value;
}

/** A column of plain numbers, which belongs to no list. */
export function numberField(unit?: string): Field {
  return { name: 'value', title: 'Value', description: '', type: 'number', required: true, nullable: false, unit };
}

export function requireNumber(scaled: ScaledField, cell: Cell | undefined, style: NumberStyle): number {
  const value = readScaled(scaled, cell, style);
  if (typeof value === 'number') return value;
  throw new InputError(`${isBlank(cell) ? 'is empty' : 'holds no value'}. Give a number.`);
}

/** How the numbers in some columns are written, as far as they show it. */
export function styleIn(
  sheet: Sheet,
  rows: readonly SheetRow[],
  columns: readonly { column: number; unit?: string }[],
): NumberStyle {
  const style: NumberStyle = sheet.delimiter === ';' ? { semicolons: true } : {};
  for (const { cells } of rows) {
    for (const quantity of columns) {
      const cell = cells[quantity.column];
      if (typeof cell === 'string') noteStyle(style, cell.trim(), quantity);
    }
  }
  return style;
}

export interface Styled {
  delimiter?: string;
  style: NumberStyle;
}

/** Where a table's numbers do not show their decimal mark, lets those of files saved in the same way show it. */
export function shareStyles(tables: readonly Styled[]): void {
  for (const { delimiter, style } of tables) {
    if (style.decimalComma || style.decimalPoint) continue;
    for (const other of tables) if (other.delimiter === delimiter) Object.assign(style, other.style);
  }
}
