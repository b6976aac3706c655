import * as z from 'zod';
import { elementSchemas, settingsSchema, type ListName } from './scenario.ts';

/** One field of the scenario format, as tables, workbooks and the API present it. */
export interface Field {
  name: string;
  title: string;
  description: string;
  type: 'text' | 'number' | 'boolean' | 'choice';
  /** It must be present (though it may be `null` where `nullable`). */
  required: boolean;
  nullable: boolean;
  unit?: string;
  choices?: readonly string[];
  /** The list whose ids it holds. */
  refersTo?: 'buses' | 'firms';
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
  return field;
}

function fieldsOf({ shape }: { shape: Record<string, z.ZodType> }): Field[] {
  return Object.entries(shape).map(([name, schema]) => describeField(name, schema));
}

export const SETTINGS_FIELDS: readonly Field[] = fieldsOf(settingsSchema);

export const FIELDS: Record<ListName, readonly Field[]> = {
  firms: fieldsOf(elementSchemas.firms),
  buses: fieldsOf(elementSchemas.buses),
  lines: fieldsOf(elementSchemas.lines),
  generators: fieldsOf(elementSchemas.generators),
  demands: fieldsOf(elementSchemas.demands),
};
