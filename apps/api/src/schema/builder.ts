import SchemaBuilder from '@pothos/core';
import type { FieldValue } from '@stackelgrid/model';
import type { Caller } from '@stackelgrid/store';
import { GraphQLError } from 'graphql';
import { moment } from './moment.ts';

export interface Context {
  caller: Caller;
  /** List items that the response holds so far. */
  items: number;
}

export const builder = new SchemaBuilder<{
  Context: Context;
  DefaultFieldNullability: false;
  Scalars: {
    ID: { Input: string; Output: string };
    DateTime: { Input: Date; Output: Date };
    JSON: { Input: FieldValue; Output: unknown };
    SeriesByOutcome: { Input: Record<string, number[]>; Output: Record<string, number[]> };
  };
}>({ defaultFieldNullability: false });

export type Types = typeof builder.$inferSchemaTypes;

builder.queryType({ description: 'Reads. What the caller may not see is `null`, exactly like what does not exist.' });
builder.mutationType({ description: 'Changes. Each returns its object, or an `Error` that says why nothing changed.' });
builder.subscriptionType({
  description: 'Live events over graphql-ws. A subscription completes when its caller loses the right to it.',
});

builder.scalarType('DateTime', {
  description: 'A moment in ISO 8601, such as `2030-01-31T12:00:00.000Z`. A date alone is its midnight in UTC.',
  serialize: (date) => date.toISOString(),
  parseValue(value) {
    const { data } = moment.safeParse(value);
    if (data === undefined)
      throw new GraphQLError('Give a moment of the years 1000 to 9999 in ISO 8601, such as "2030-01-31T12:00:00Z".');
    return data;
  },
});

const isListOf = (type: 'number' | 'string', value: unknown) =>
  Array.isArray(value) && value.every((item) => typeof item === type);

builder.scalarType('JSON', {
  description:
    'Any JSON value. As an input it is the value of one field: a number, text, a boolean, or a list of ids or of numbers.',
  serialize: (value) => value,
  parseValue(value) {
    const isPlain = typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean';
    if (isPlain || isListOf('string', value) || isListOf('number', value)) return value as FieldValue;
    throw new GraphQLError('Give a number, text, a boolean, or a list of ids or of numbers.');
  },
});

builder.scalarType('SeriesByOutcome', {
  description: 'A JSON object with a list of numbers, one for each period, under each outcome id.',
  serialize: (value) => value,
  parseValue(value) {
    const entries = typeof value === 'object' && value && !Array.isArray(value) ? Object.entries(value) : undefined;
    if (entries?.every(([, series]) => isListOf('number', series))) return Object.fromEntries(entries);
    throw new GraphQLError('Give a list of numbers under each outcome id, as in {"windy": [0.9, 0.8]}.');
  },
});
