import type * as z from 'zod';
import { MOST_PROBLEMS, quote, type Problem } from './errors.ts';
import { FIELDS, SETTINGS_FIELDS, type Field } from './fields.ts';
import { FORMAT, scenarioSchema, type ListName } from './scenario.ts';
import { closestMatch } from './suggest.ts';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function show(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (Array.isArray(value)) return 'a list';
  return isRecord(value) ? 'an object' : String(value);
}

function expectation(field: Field): string {
  if (field.type === 'choice') return (field.choices ?? []).map(quote).join(' or ');
  if (field.type === 'boolean') return 'true or false';
  if (field.type === 'ids') return 'a list of ids as text, in quotes';
  if (field.type === 'series') return 'a list with one number for each period';
  if (field.type === 'seriesByOutcome') return 'an object with a list of numbers under the id of each outcome';
  if (field.type === 'text') return field.name === 'id' || field.refersTo ? 'an id as text, in quotes' : 'text';
  return `a number${field.unit ? ` in ${field.unit}` : ''}${field.nullable ? ', or null for no limit' : ''}`;
}

function fieldMessage(issue: z.core.$ZodIssue, field: Field, value: unknown): string {
  if (value === undefined) return `is missing. Give ${expectation(field)}.`;
  if (issue.code === 'invalid_format') return 'holds a NUL or a broken Unicode character. Remove it.';
  if (issue.code === 'too_small') {
    if (typeof value === 'string') return 'is empty. Give some text.';
    if (issue.minimum !== 0) return `is ${show(value)}. Give at least ${Number(issue.minimum).toExponential()}.`;
    return issue.inclusive ? `is negative (${show(value)}). Give 0 or more.` : `is ${show(value)}. Give more than 0.`;
  }
  if (issue.code === 'too_big') {
    if (typeof value === 'string') return `is too long. Keep it to ${issue.maximum} characters.`;
    return `is ${show(value)}. Give at most ${issue.maximum === 1 ? '1: it is a share, and 0.9 is 90 %' : Number(issue.maximum).toExponential()}.`;
  }
  return `is ${show(value)}. Give ${expectation(field)}${field.required ? '' : ', or leave the field out'}.`;
}

function takesNoProfile(field: string, known: string[]): string {
  const varying = known.filter((name) => known.includes(`${name}Profile`));
  const others = varying.length > 0 ? ` These take one: ${varying.join(', ')}.` : '';
  return `is not a known field, as ${field} takes no profile. Remove it.${others}`;
}

function unknownFields(keys: string[], known: string[], place: Omit<Problem, 'message'>): Problem[] {
  return keys.slice(0, MOST_PROBLEMS).map((field) => {
    const scaled = field.replace(/Profile$/, '');
    if (known.includes(scaled)) return { ...place, field, message: takesNoProfile(scaled, known) };
    const meant = closestMatch(field, known);
    const remedy = meant ? `Did you mean ${quote(meant)}?` : `Remove it, or use one of: ${known.join(', ')}.`;
    return { ...place, field, message: `is not a known field. ${remedy}` };
  });
}

/** Puts one of the schema's complaints into words that name the field and the remedy. */
export function topLevelProblems(issue: z.core.$ZodIssue, input: Record<string, unknown>): Problem[] {
  if (issue.code === 'unrecognized_keys') return unknownFields(issue.keys, Object.keys(scenarioSchema.shape), {});
  const name = String(issue.path[0]);
  const value = input[name];
  const setting = SETTINGS_FIELDS.find((field) => field.name === name);
  if (setting) return [{ field: name, message: fieldMessage(issue, setting, value) }];
  const found = value === undefined ? 'is missing' : `is ${show(value)}`;
  const remedy = name === 'format' ? `Write "${FORMAT}", the format that this release reads.` : 'Give a list, or [].';
  return [{ field: name, message: `${found}. ${remedy}` }];
}

export function elementProblems(issue: z.core.$ZodIssue, list: ListName, index: number, element: unknown): Problem[] {
  if (!isRecord(element)) return [{ list, index, message: `is ${show(element)}. Give an object with an id.` }];
  const place = { list, index, ...(typeof element.id === 'string' && element.id ? { elementId: element.id } : {}) };
  const fields = FIELDS[list];
  if (issue.code === 'unrecognized_keys') {
    return unknownFields(
      issue.keys,
      fields.map(({ name }) => name),
      place,
    );
  }
  const field = fields.find(({ name }) => name === issue.path[0]);
  if (!field) return [];
  const [value, entry] = [element[field.name], issue.path[1]];
  const message =
    Array.isArray(value) && typeof entry === 'number'
      ? `entry ${entry + 1} ${fieldMessage(issue, { ...field, type: 'text', required: true }, value[entry])}`
      : fieldMessage(issue, field, value);
  return [{ ...place, field: field.name, message }];
}
