import { FORMAT, scenarioSchema } from '@stackelgrid/model';
import * as z from 'zod';

const CURVE_FIELDS = ['priceIntercept', 'priceSlope', 'maxQuantity'];

const has = (...names: string[]) => ({
  required: names,
  properties: Object.fromEntries(names.map((name) => [name, true])),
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
      'One hour of an electricity market on a DC network. Beyond this schema, ids are unique within their list, ' +
      'references name an existing bus or firm, a line joins two different buses, and no minimum is above its maximum.',
    ...schema,
  };
}
