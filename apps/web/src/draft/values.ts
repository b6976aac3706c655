import {
  idsToCell,
  InputError,
  NO_LIMIT_TEXT,
  parseSeries,
  quote,
  readCell,
  readNumber,
  type Field,
  type NumberStyle,
} from '@stackelgrid/model';
import { cellText } from '../lib/format.ts';

const UPPER_LIMITS = new Set(['maxFlow', 'maxQuantity', 'rampUp', 'rampDown']);
const NO_LIMIT = /^(?:unlimited|no limit|\+?inf(?:inity)?|∞)$/i;

/** To have none lifts the limit. That must be said in words, and never follows from a slip. */
export const isLimit = ({ name, nullable, required }: Field) => nullable || (!required && UPPER_LIMITS.has(name));

/** A value as it is typed and copied. It reads back as the same value. */
export function typedText({ type }: Field, value: unknown): string {
  if (value === null) return NO_LIMIT_TEXT;
  if (Array.isArray(value)) return type === 'ids' ? idsToCell(value) : value.join(', ');
  return typeof value === 'object' ? JSON.stringify(value) : cellText(value);
}

/** What to type in a field. */
export function advice(field: Field): string {
  if (field.type === 'number')
    return `Give a number${field.unit ? ` in ${field.unit}` : ''}${isLimit(field) ? ', or type "no limit"' : ''}.`;
  if (field.refersTo) return `Give ${field.type === 'ids' ? 'ids' : 'an id'} from the table of ${field.refersTo}.`;
  return field.type === 'text' ? 'Give some text.' : `Give ${(field.choices ?? ['yes', 'no']).join(' or ')}.`;
}

function numberIn(field: Field, text: string, style: NumberStyle): number | null | undefined {
  if (isLimit(field) && NO_LIMIT.test(text)) return field.nullable ? null : undefined;
  const number = readNumber(text, style, field);
  if (number === undefined) throw new InputError(`${quote(text)} is not a number. ${advice(field)}`);
  return number;
}

/** What typed or pasted text means in a field; `undefined` clears it. Throws an `InputError` if it means nothing. */
export function readTyped(field: Field, typed: string, style: NumberStyle = {}): unknown {
  const text = typed.trim();
  if (text === '') {
    if (isLimit(field)) throw new InputError(`${field.title} is empty. ${advice(field)}`);
    return field.type === 'ids' && field.required ? [] : undefined;
  }
  if (field.type === 'number') return numberIn(field, text, style);
  if (field.type === 'series') return parseSeries(typed);
  if (field.type === 'seriesByOutcome') throw new InputError('Change values by outcome in the scenario’s workbook.');
  const value = readCell(field, text);
  if (value === undefined) throw new InputError(`${quote(text)} is not understood. ${advice(field)}`);
  return value;
}
