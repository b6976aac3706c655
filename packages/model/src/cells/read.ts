import { InputError, quote } from '../errors.ts';
import type { Field } from '../fields.ts';
import { readNumber, type NumberStyle } from '../numbers/index.ts';
import { idsFromCell } from './ids.ts';
import { ERROR_TEXT, textFromCell } from './text.ts';

/** A cell of a sheet. One that holds no usable value (an error, a date) says what it holds; a date also as `time`. */
export type Cell = string | number | boolean | null | { unreadable: string; time?: string };

export function isBlank(cell: Cell | undefined): boolean {
  return cell == null || (typeof cell === 'string' && cell.trim() === '');
}

/** `undefined` is an empty cell; `null` is "no limit" in a field that must be given. */
export type CellValue = string | number | boolean | string[] | null | undefined;

/** How a sheet says that a generator's output has no limit. */
export const NO_LIMIT_TEXT = 'unlimited';

const UPPER_LIMITS = new Set(['maxOutput', 'maxFlow', 'maxQuantity']);
const NO_LIMIT = /^(?:unlimited|no limit|none|null|\+?inf(?:inity)?|∞)$/i;
const NO_VALUE = /^(?:n\/?a|null|none|nan|[-–—])$/i;
// Spreadsheets write their booleans in the language of their menus.
const TRUE = /^(?:true|yes|y|t|on|1(?:[.,]0+)?|wahr|ja|vrai|oui|verdadero|verdadeiro|vero|waar)$/i;
const FALSE = /^(?:false|no|n|f|off|0(?:[.,]0+)?|falsch|nein|faux|non|falso|onwaar)$/i;

function numberIn(field: Field, text: string, style: NumberStyle): number | null | undefined {
  const number = readNumber(text, style, field);
  if (number !== undefined) return number;
  const isLimit = UPPER_LIMITS.has(field.name);
  if (isLimit && NO_LIMIT.test(text)) return field.nullable ? null : undefined;
  if (NO_VALUE.test(text)) return undefined;
  const wanted = `Give one${field.unit ? ` in ${field.unit}` : ''}${isLimit ? `, or "${NO_LIMIT_TEXT}"` : ''}.`;
  throw new InputError(`${quote(text)} is not a number. ${wanted}`);
}

/** The value of `field` that a cell stands for. Throws an `InputError` that says why if it stands for none. */
export function readCell(field: Field, cell: Cell | undefined, style: NumberStyle = {}): CellValue {
  if (cell == null || isBlank(cell)) return undefined;
  if (typeof cell === 'object') throw new InputError(`holds ${cell.unreadable}. Type the value itself.`);
  if (typeof cell === 'number' && field.type === 'number') return cell;
  const text = String(cell).trim();
  if (ERROR_TEXT.test(text)) throw new InputError(`holds the error ${quote(text)}. Type the value itself.`);
  if (field.type === 'ids') return idsFromCell(text);
  if (field.type === 'text') return textFromCell(text);
  if (field.type === 'number') return numberIn(field, text, style);
  if (field.type === 'boolean' && (TRUE.test(text) || FALSE.test(text))) return TRUE.test(text);
  const choice = field.choices?.find((known) => known === text.toLowerCase());
  if (choice !== undefined || NO_VALUE.test(text)) return choice;
  throw new InputError(`${quote(text)} is not understood. Give ${(field.choices ?? ['true', 'false']).join(' or ')}.`);
}
