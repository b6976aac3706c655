import { ELEMENT_NOUNS, FIELDS, LISTS, SETTINGS_FIELDS } from '@stackelgrid/model';
import type { Changes, Field, ListName, Scenario } from '@stackelgrid/model';
import { spend } from '../limits/limits.ts';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import type { InputBuilder } from '../schema/operation.ts';
import { int, recordType, rows, tableType, type FieldSpecs } from '../schema/records.ts';
import { ELEMENT_DESCRIPTIONS, perList } from './references.ts';

// These types and inputs are derived from the model's description of the scenario, field for field.

const SCALARS = { text: 'String', number: 'Float', boolean: 'Boolean' } as const;

const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);
const typeNameOf = (list: ListName) => capitalised(ELEMENT_NOUNS[list]);

/** Choices keep the spelling that they have in a file. */
function choiceType(owner: string, { name, description, choices = [] }: Field) {
  const values = Object.fromEntries(choices.map((choice) => [choice, `\`${choice}\`, as in a scenario file.`]));
  return enumOf(owner + capitalised(name), description, values, (choice) => choice);
}

function describeFields(owner: string, fields: readonly Field[]) {
  const described = fields.map((field) => ({
    name: field.name,
    type: field.type === 'choice' ? choiceType(owner, field) : SCALARS[field.type],
    description: field.unit ? `${field.description} In ${field.unit}.` : field.description,
    nullable: field.nullable || !field.required,
  }));
  return {
    outputs: Object.fromEntries(described.map((field) => [field.name, field])),
    inputs: (t: InputBuilder) =>
      Object.fromEntries(
        described.map(({ name, type, description }) => [name, t.field({ type, description, required: name === 'id' })]),
      ),
  };
}

const settings = describeFields('Network', SETTINGS_FIELDS);
const elements = perList((list) => describeFields(typeNameOf(list), FIELDS[list]));

export const Network = recordType<Scenario>(
  'Network',
  'The content of a version. A field that was left out is `null`: no default is filled in.',
  {
    ...settings.outputs,
    ...perList((list) => {
      const table = tableType<Record<string, unknown>>(
        typeNameOf(list),
        ELEMENT_DESCRIPTIONS[list],
        elements[list].outputs,
      );
      return rows(table, `Its ${list}.`);
    }),
  } as FieldSpecs<Scenario>,
);

const ElementCounts = recordType<Record<ListName, number>>(
  'ElementCounts',
  'The size of a network.',
  perList((list) => int(`The number of ${list}.`)),
);

function countElements(network: Scenario): number {
  return LISTS.reduce((total, list) => total + network[list].length, 0);
}

builder.objectFields(Network, (t) => ({
  counts: t.field({
    type: ElementCounts,
    description: 'Its size.',
    resolve: (network) => perList((list) => network[list].length),
  }),
  document: t.field({
    type: 'JSON',
    description: 'All of it, in the format `stackelgrid/1`. The quickest way to read a whole network.',
    extensions: { cost: 2000 },
    resolve(network, _, context) {
      spend(context, countElements(network));
      return network;
    },
  }),
}));

function listChangesType(list: ListName) {
  const name = typeNameOf(list);
  const patch = builder.inputType(`${name}Input`, {
    description: `A ${ELEMENT_NOUNS[list]} to add or change. Only the fields that it names change; \`null\` clears one.`,
    fields: elements[list].inputs,
  });
  return builder.inputType(`${name}Changes`, {
    description: `Changes to the ${list}, made in the order remove, upsert, order.`,
    fields: (t) => ({
      upsert: t.field({ type: [patch], description: 'Changes those that exist, and adds the others at the end.' }),
      remove: t.stringList({ description: 'The ids of those to remove.' }),
      order: t.stringList({ description: 'Every id of the resulting list, to put it in another order.' }),
    }),
  });
}

const SettingsInput = builder.inputType('SettingsInput', {
  description: 'Changes to the settings of a network. Only the fields that it names change; `null` clears one.',
  fields: settings.inputs,
});

const listChanges = perList(listChangesType);

export const NetworkChanges = builder.inputRef<Changes, false>('NetworkChanges');
builder.inputType(NetworkChanges as unknown as ReturnType<typeof builder.inputRef<object>>, {
  description: 'Changes to a network, by element and field.',
  fields: (t) => ({
    settings: t.field({
      type: SettingsInput,
      description: 'Changes to its name, description, base power and price cap.',
    }),
    ...perList((list) => t.field({ type: listChanges[list], description: `Changes to its ${list}.` })),
  }),
});
