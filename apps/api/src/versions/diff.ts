import type * as model from '@stackelgrid/model';
import { applyChanges, changesBetween, diffScenarios, emptyScenario } from '@stackelgrid/model';
import type * as store from '@stackelgrid/store';
import { countChanges, diffSharing, findVersion, readDifference, readNetwork } from '@stackelgrid/store';
import { spend } from '../limits/limits.ts';
import { ElementKind } from '../network/references.ts';
import { builder } from '../schema/builder.ts';
import { enumOf } from '../schema/helpers.ts';
import { float, int, maybe, one, recordType, text } from '../schema/records.ts';
import { select, sliceArgs } from '../schema/selection.ts';
import { Diff, Version } from '../schema/types.ts';
import { addPeriodFields, isSeries, PERIOD_PLACE } from './periods.ts';

/** For fields that read whole networks or results. */
export const READS_CONTENT = { cost: 400 };

export function diffOfChanges(before: model.Scenario, changes: model.Changes) {
  return { elements: diffSharing(before, applyChanges(before, changes)), changes: () => changes };
}

export async function diffVersions(caller: store.Caller, fromId: string, toId: string) {
  const [from, to] = await Promise.all([findVersion(caller, fromId), findVersion(caller, toId)]);
  if (!from || !to) return null;
  return {
    elements: diffScenarios(...(await readDifference(caller, from, to))),
    // The order of a list is a change too, so this needs all of both.
    changes: async () => changesBetween(...(await Promise.all([readNetwork(caller, from), readNetwork(caller, to)]))),
  };
}

export const ChangeCounts = recordType<ReturnType<typeof countChanges>>(
  'ChangeCounts',
  'How many elements differ. The settings count as one.',
  {
    added: int('Elements that were added.'),
    removed: int('Elements that were removed.'),
    changed: int('Elements with a changed field.'),
  },
);

export const ChangeType = enumOf<model.ElementDiff['type']>('ChangeType', 'What happened to an element.', {
  added: 'It is only in the later network.',
  removed: 'It is only in the earlier network.',
  changed: 'Some of its fields differ.',
});

const FieldDiff = recordType<Omit<model.FieldDiff, 'periods'>>('FieldDiff', 'A field that differs.', {
  field: text("The field's name. A period that has moved has `position`, from 1."),
  before: maybe(one('JSON', "Its earlier value, in the field's unit; `null` if it had none, and for a series.")),
  after: maybe(one('JSON', "Its later value, in the field's unit; `null` if it has none, and for a series.")),
});

addPeriodFields<model.PeriodDiff, model.FieldDiff>(
  FieldDiff,
  recordType<model.PeriodDiff>('PeriodDiff', 'One value of a profile that differs.', {
    ...PERIOD_PLACE,
    before: maybe(float('The earlier factor; `null` if there was none.')),
    after: maybe(float('The later factor; `null` if there is none.')),
  }),
  'differ',
);

export const ElementDiff = builder.objectRef<model.ElementDiff>('ElementDiff').implement({
  description: 'An element that differs, or the settings.',
  fields: (t) => ({
    elementKind: t.expose('list', { type: ElementKind, nullable: true, description: '`null` for the settings.' }),
    elementId: t.exposeString('elementId', { nullable: true, description: '`null` for the settings.' }),
    type: t.expose('type', { type: ChangeType, description: 'What happened to it.' }),
    fields: t.field({
      type: [FieldDiff],
      description: 'The fields that differ.',
      resolve: ({ list, fields }) =>
        fields.map((diff) => (isSeries(list, diff.field) ? { ...diff, before: null, after: null } : diff)),
    }),
  }),
});

Diff.implement({
  description: 'How one network differs from another, by element and field.',
  fields: (t) => ({
    counts: t.field({
      type: ChangeCounts,
      description: 'How many elements differ.',
      resolve: ({ elements }) => countChanges(elements),
    }),
    elements: t.field({
      type: [ElementDiff],
      description: 'Each one that differs: the settings, then list by list.',
      extensions: { usualLength: 50 },
      args: {
        kind: t.arg({ type: ElementKind, description: 'Only elements of this kind.' }),
        ids: t.arg.stringList({ description: 'Only elements with one of these ids.' }),
        ...sliceArgs,
      },
      resolve: ({ elements }, { kind, ...selection }) =>
        select(
          elements.filter(({ list }) => !kind || list === kind),
          'elementId',
          selection,
        ),
    }),
    changes: t.field({
      type: 'JSON',
      description: 'The `NetworkChanges` that turn the earlier network into the later one.',
      extensions: READS_CONTENT,
      resolve({ elements, changes }, _, context) {
        spend(context, elements.length);
        return changes();
      },
    }),
  }),
});

builder.queryField('diff', (t) =>
  t.field({
    type: Diff,
    nullable: true,
    description: 'The difference between any two versions that the caller may see, even of different scenarios.',
    extensions: READS_CONTENT,
    args: {
      fromVersionId: t.arg.id({ required: true, description: 'The earlier one.' }),
      toVersionId: t.arg.id({ required: true, description: 'The later one.' }),
    },
    resolve: (_, { fromVersionId, toVersionId }, { caller }) => diffVersions(caller, fromVersionId, toVersionId),
  }),
);

builder.objectField(Version, 'diff', (t) =>
  t.field({
    type: Diff,
    nullable: true,
    description: 'How it differs from another version; `null` if the caller may not see that one.',
    extensions: READS_CONTENT,
    args: {
      fromVersionId: t.arg.id({ description: 'Default: its first parent, or an empty network if it has none.' }),
    },
    async resolve(version, { fromVersionId }, { caller }) {
      const fromId = fromVersionId ?? version.parentIds.at(0);
      if (fromId !== undefined) return diffVersions(caller, fromId, version.id);
      const network = await readNetwork(caller, version);
      const empty = emptyScenario(network.name);
      return { elements: diffScenarios(empty, network), changes: () => changesBetween(empty, network) };
    },
  }),
);
