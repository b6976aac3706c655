import { FORMAT, scenarioSchema } from '@stackelgrid/model';
import * as z from 'zod';

const CURVE_FIELDS = ['priceIntercept', 'priceSlope', 'maxQuantity'];

const has = (...names: string[]) => ({
  required: names,
  properties: Object.fromEntries(names.map((name) => [name, true])),
});

const contract = (kind: string, terms: string[], others: string[]) => ({
  required: terms,
  properties: {
    ...has(...terms).properties,
    kind: { const: kind },
    ...Object.fromEntries(others.map((name) => [name, false])),
  },
});

/** The scenario format as a JSON Schema (draft 2020-12), with only standard keywords. */
export function scenarioJsonSchema(): object {
  const { $schema, ...schema } = z.toJSONSchema(scenarioSchema.extend({ $schema: z.string().optional() }), {
    override({ jsonSchema }) {
      if (typeof jsonSchema.unit === 'string') jsonSchema.title += ` (${jsonSchema.unit})`;
      delete jsonSchema.unit;
      delete jsonSchema.refersTo;
      // Not every validator knows Unicode properties, which the product's own pattern uses.
      if (jsonSchema.pattern) jsonSchema.pattern = '^[^\\u0000]*$';
      if (jsonSchema.properties?.reactance) {
        jsonSchema.anyOf = [has('reactance'), { required: ['kind'], properties: { kind: { const: 'dc' } } }];
      }
      if (jsonSchema.properties?.finalEnergy) jsonSchema.dependentRequired = { finalEnergy: ['initialEnergy'] };
      if (jsonSchema.properties?.price) {
        jsonSchema.anyOf = [
          contract('forward', ['bus', 'price'], ['from', 'to']),
          contract('right', ['from', 'to'], ['bus', 'price']),
        ];
      }
      if (jsonSchema.properties?.priceSlope) {
        const fixed = { ...has('quantity'), not: { anyOf: CURVE_FIELDS.map((name) => has(name)) } };
        jsonSchema.anyOf = [fixed, { ...has('priceIntercept', 'priceSlope'), not: has('quantity') }];
      }
    },
  });
  return {
    $schema,
    title: FORMAT,
    description:
      'An electricity market on a DC network, over one hour or over periods and outcomes. Beyond this schema, ids are ' +
      'unique within their list, references name an existing element, a line joins two different buses, a profile has ' +
      "one value a period, probabilities sum to 1, a plant's steps name its first, and no minimum is above its maximum.",
    ...schema,
  };
}
