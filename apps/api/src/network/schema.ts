import type { ObjectRef } from '@pothos/core';
import { byList, ELEMENT_NOUNS, FIELDS, listOf, LISTS, plantsOf, SETTINGS_FIELDS } from '@stackelgrid/model';
import type { Changes, Field, ListName, Profile, Scenario } from '@stackelgrid/model';
import { spend } from '../limits/limits.ts';
import { builder, type Types } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import type { InputBuilder } from '../schema/operation.ts';
import { int, recordType, rows, tableType, type FieldSpecs } from '../schema/records.ts';
import { addSeriesFields, ValueChangeInput, weightOf, withoutValues } from './profiles.ts';
import { ELEMENT_DESCRIPTIONS } from './references.ts';

// These types and inputs are derived from the model's description of the scenario, field for field.

const SCALARS = {
  text: 'String',
  number: 'Float',
  boolean: 'Boolean',
  ids: 'String',
  series: 'Float',
  seriesByOutcome: 'SeriesByOutcome',
} as const;

const capitalised = (word: string) => word[0].toUpperCase() + word.slice(1);
const typeNameOf = (list: ListName) => capitalised(ELEMENT_NOUNS[list]);

/** Choices keep the spelling that they have in a file. Where no enum could, as with `n-1`, they are text. */
function choiceType(owner: string, { name, description, choices = [] }: Field) {
  if (choices.some((choice) => !/^[a-z]\w*$/i.test(choice))) return 'String';
  const values = Object.fromEntries(choices.map((choice) => [choice, `\`${choice}\`, as in a scenario file.`]));
  return enumOf(owner + capitalised(name), description, values, (choice) => choice);
}

function describeFields(owner: string, fields: readonly Field[]) {
  const described = fields.map((field) => ({
    name: field.name,
    type: field.type === 'choice' ? choiceType(owner, field) : SCALARS[field.type],
    description: field.unit ? `${field.description} In ${field.unit}.` : field.description,
    nullable: field.nullable || !field.required,
    list: field.type === 'ids' || field.type === 'series',
    isSeries: field.type === 'series' || field.type === 'seriesByOutcome',
  }));
  return {
    outputs: Object.fromEntries(described.filter(({ isSeries }) => !isSeries).map((field) => [field.name, field])),
    inputs: (t: InputBuilder) =>
      Object.fromEntries(
        described.map(({ name, type, list, description }) => [
          name,
          t.field({ type: list ? [type] : type, description, required: name === 'id' }),
        ]),
      ),
  };
}

const settings = describeFields('Network', SETTINGS_FIELDS);
const elements = byList((list) => describeFields(typeNameOf(list), FIELDS[list]));

const tables = byList((list) =>
  tableType<object>(typeNameOf(list), ELEMENT_DESCRIPTIONS[list], elements[list].outputs),
);
addSeriesFields(tables.profiles.type as unknown as ObjectRef<Types, Profile>);

export const Network = recordType<Scenario>(
  'Network',
  'The content of a version. A field that was left out is `null`: no default is filled in.',
  {
    ...settings.outputs,
    ...byList((list) => rows(tables[list], `Its ${list}.`)),
  } as FieldSpecs<Scenario>,
);

const ElementCounts = recordType<Record<ListName | 'plants', number>>('ElementCounts', 'The size of a network.', {
  ...byList((list) => int(`The number of ${list}.`)),
  plants: int('The number of generators that are no later step of another.'),
});

function countElements(network: Scenario): number {
  return LISTS.reduce((total, list) => total + listOf(network, list).length, 0);
}

builder.objectFields(Network, (t) => ({
  counts: t.field({
    type: ElementCounts,
    description: 'Its size.',
    resolve: (network) => ({
      ...byList((list) => listOf(network, list).length),
      plants: plantsOf(network.generators).length,
    }),
  }),
  document: t.field({
    type: 'JSON',
    description: 'All of it, in the format `stackelgrid/1`. The quickest way to read a whole network.',
    extensions: { cost: 2000 },
    args: {
      profileValues: t.arg.boolean({
        defaultValue: true,
        description: 'False gives each profile as its id and empty `values`. Read those from `profiles`, in pages.',
      }),
    },
    resolve(network, { profileValues }, context) {
      const document = profileValues === false ? withoutValues(network) : network;
      spend(context, countElements(document) + weightOf(listOf(document, 'profiles')));
      return document;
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
      ...(list === 'profiles' && {
        setValues: t.field({ type: [ValueChangeInput], description: 'Changes single values, after all else.' }),
      }),
    }),
  });
}

const SettingsInput = builder.inputType('SettingsInput', {
  description: 'Changes to the settings of a network. Only the fields that it names change; `null` clears one.',
  fields: settings.inputs,
});

const listChanges = byList(listChangesType);

export const NetworkChanges = builder.inputRef<Changes, false>('NetworkChanges');
builder.inputType(NetworkChanges as unknown as ReturnType<typeof builder.inputRef<object>>, {
  description: 'Changes to a network, by element and field.',
  fields: (t) => ({
    settings: t.field({
      type: SettingsInput,
      description: 'Changes to what is in no list, such as its name and price cap.',
    }),
    ...byList((list) => t.field({ type: listChanges[list], description: `Changes to its ${list}.` })),
  }),
});
