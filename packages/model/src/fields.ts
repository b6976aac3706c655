import * as z from 'zod';
import { byList, elementSchemas, settingsSchema, type ListName } from './scenario.ts';
import type { ReferredList } from './schema/values.ts';

/** One field of the scenario format, as tables, workbooks and the API present it. */
export interface Field {
  name: string;
  title: string;
  description: string;
  /** `ids` is a list of ids, `series` a number for each period, and `seriesByOutcome` such lists by outcome id. */
  type: 'text' | 'number' | 'boolean' | 'choice' | 'ids' | 'series' | 'seriesByOutcome';
  /** It must be present (though it may be `null` where `nullable`). */
  required: boolean;
  nullable: boolean;
  unit?: string;
  choices?: readonly string[];
  /** The list whose ids it holds. */
  refersTo?: ReferredList;
}

type Presentation = Pick<Field, 'title' | 'description' | 'unit' | 'refersTo'>;

function describeField(name: string, schema: z.ZodType): Field {
  const value = schema instanceof z.ZodOptional || schema instanceof z.ZodNullable ? schema.unwrap() : schema;
  const field: Field = {
    name,
    ...(schema.meta() as Presentation),
    type: 'text',
    required: !(schema instanceof z.ZodOptional),
    nullable: schema instanceof z.ZodNullable,
  };
  if (value instanceof z.ZodNumber) return { ...field, type: 'number' };
  if (value instanceof z.ZodBoolean) return { ...field, type: 'boolean' };
  if (value instanceof z.ZodEnum) return { ...field, type: 'choice', choices: value.options.map(String) };
  if (value instanceof z.ZodArray) return { ...field, type: value.element instanceof z.ZodNumber ? 'series' : 'ids' };
  if (value instanceof z.ZodRecord) return { ...field, type: 'seriesByOutcome' };
  return field;
}

function fieldsOf({ shape }: { shape: Record<string, z.ZodType> }): Field[] {
  return Object.entries(shape).map(([name, schema]) => describeField(name, schema));
}

export const SETTINGS_FIELDS: readonly Field[] = fieldsOf(settingsSchema);

export const FIELDS: Record<ListName, readonly Field[]> = byList((list) => fieldsOf(elementSchemas[list]));
