import { InputError } from '@stackelgrid/model';
import type * as store from '@stackelgrid/store';
import {
  blame,
  blameValue,
  findVersion,
  followVersions,
  listTags,
  readNetwork,
  requireVersion,
} from '@stackelgrid/store';
import { ElementInput, referenceOf } from '../network/references.ts';
import { Network } from '../network/schema.ts';
import { scenarioArgs } from '../scenarios/schema.ts';
import { builder } from '../schema/builder.ts';
import { link } from '../schema/links.ts';
import { lookup } from '../schema/operation.ts';
import { maybe, one, recordType, text } from '../schema/records.ts';
import { Tag, Version } from '../schema/types.ts';
import { ChangeCounts, READS_CONTENT } from './diff.ts';
import { isSeries } from './periods.ts';

const FieldBlame = recordType<store.FieldBlame>('FieldBlame', 'Who last changed a field.', {
  field: text("The field's name."),
  value: maybe(one('JSON', "Its value, in the field's unit; `null` if it was cleared, and for a whole series.")),
  version: one(Version, 'The version that set it. A merge credits the side that the value came from.'),
});

Version.implement({
  description: 'One state of a scenario. It never changes.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The version's id." }),
    number: t.exposeInt('number', {
      description: 'From 1, in the order of saving, across all branches of its scenario.',
    }),
    message: t.exposeString('message', { description: 'Why it was made.' }),
    author: link.user(t, 'authorId', 'Who saved it.'),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was saved.' }),
    contentHash: t.exposeString('contentHash', {
      description: 'A SHA-256 tree hash of its network: equal for equal content.',
    }),
    hash: t.exposeString('hash', {
      description:
        "The SHA-256 that the audit chain seals. It covers its id, scenario, number, parents' ids, author's id, message, branch name, time and content hash, and the server's own records of its changes and ancestry, so only `auditVerification` can recompute it.",
    }),
    branchName: t.exposeString('branchName', { description: 'The branch that it was saved on.' }),
    scenario: link.scenario(t, 'scenarioId', 'Its scenario.'),
    parentIds: t.exposeIDList('parentIds', { description: 'The ids of `parents`.' }),
    parents: t.field({
      type: [Version],
      description: 'The head that it followed, and for a merge the version merged in. The first version has none.',
      resolve: ({ parentIds }, _, { caller }) => Promise.all(parentIds.map((id) => requireVersion(caller, id))),
    }),
    tags: t.field({
      type: [Tag],
      description: 'The tags that name it.',
      resolve: async ({ id, scenarioId }, _, { caller }) =>
        (await listTags(caller, scenarioId)).filter(({ versionId }) => versionId === id),
    }),
    changeCounts: t.field({
      type: ChangeCounts,
      description: 'How much it differs from its first parent.',
      resolve: (version) => version,
    }),
    network: t.field({
      type: Network,
      description: 'Its content.',
      extensions: READS_CONTENT,
      resolve: (version, _, { caller }) => readNetwork(caller, version),
    }),
    blame: t.field({
      type: [FieldBlame],
      description: 'Who last changed each field of an element, up to this version. Empty if it has no such element.',
      extensions: { cost: 2000 },
      args: {
        element: t.arg({ type: ElementInput, description: 'Default: the settings.' }),
        period: t.arg.string({ description: 'For a profile: only its value in this period.' }),
        outcome: t.arg.string({ description: "With `period`: that outcome's value. Default: the plain `values`." }),
      },
      async resolve(version, { element, period, outcome }, { caller }) {
        if (period == null && outcome == null) {
          const blames = await blame(caller, version, referenceOf(element));
          return blames.map((each) => (isSeries(element?.kind, each.field) ? { ...each, value: null } : each));
        }
        if (element?.kind !== 'profiles' || period == null) {
          throw new InputError("Only a profile's values belong to periods and outcomes. Name a profile and a period.");
        }
        return blameValue(caller, version, { profileId: element.id, period, outcome: outcome ?? undefined });
      },
    }),
  }),
});

lookup('version', Version, findVersion);

builder.subscriptionField('versionCreated', (t) =>
  t.field({
    type: Version,
    description: 'Each new version of a scenario, on any branch, in order.',
    args: scenarioArgs,
    subscribe: (_, { scenarioId }, { caller }) => followVersions(caller, scenarioId),
    resolve: (version) => version,
  }),
);
