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

builder.scalarType('JSON', {
  description: 'Any JSON value. As an input it is the value of one field: a number, text or a boolean.',
  serialize: (value) => value,
  parseValue(value) {
    if (typeof value === 'number' || typeof value === 'string' || typeof value === 'boolean') return value;
    throw new GraphQLError('Give a number, text or a boolean.');
  },
});
