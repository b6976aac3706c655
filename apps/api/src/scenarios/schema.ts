import {
  findScenario,
  findVersionByNumber,
  followPresence,
  listAncestors,
  listBranches,
  listingOf,
  listPresentUsers,
  listScenarios,
  listTags,
  listVersions,
  MAIN_BRANCH,
  requireVersion,
} from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { connect, connectionType, pageArgs } from '../schema/connection.ts';
import { link, optionalLink } from '../schema/links.ts';
import { lookup } from '../schema/operation.ts';
import { Branch, Scenario, Tag, Team, User, Version, VersionConnection } from '../schema/types.ts';

const BranchConnection = connectionType(Branch);
const TagConnection = connectionType(Tag);

Scenario.implement({
  description: 'A market with its history: versions, branches, runs and discussion.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The scenario's id." }),
    name: t.exposeString('name', {
      description: 'The name at the head of `main`. Commit `settings.name` to change it.',
    }),
    team: link.team(t, 'teamId', 'The team that holds it.'),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was created.' }),
    updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When its newest version was saved.' }),
    archivedAt: t.expose('archivedAt', {
      type: 'DateTime',
      nullable: true,
      description: '`null` unless it is archived.',
    }),
    importWarnings: t.exposeStringList('importWarnings', {
      description: 'What was assumed or left out when its file was read.',
    }),
    forkedFrom: optionalLink.version(
      t,
      'forkedFromId',
      'The version that it was forked from, if the caller may see it.',
    ),
    branch: t.field({
      type: Branch,
      nullable: true,
      description: 'One branch.',
      args: { name: t.arg.string({ required: true, defaultValue: MAIN_BRANCH, description: "The branch's name." }) },
      resolve: async ({ id }, args, { caller }) =>
        (await listBranches(caller, id)).find(({ name }) => name === args.name),
    }),
    branches: t.field({
      type: BranchConnection,
      description: '`main`, then the others by name.',
      args: pageArgs,
      resolve: async ({ id }, page, { caller }) => connect(listingOf(await listBranches(caller, id)), page),
    }),
    tags: t.field({
      type: TagConnection,
      description: 'Newest first.',
      args: pageArgs,
      resolve: async ({ id }, page, { caller }) => connect(listingOf(await listTags(caller, id)), page),
    }),
    versions: t.field({
      type: VersionConnection,
      description: 'The versions of all branches, newest first.',
      args: pageArgs,
      resolve: (scenario, page, { caller }) => connect(listVersions(caller, scenario), page),
    }),
    version: t.field({
      type: Version,
      nullable: true,
      description: 'One version, by its number.',
      args: { number: t.arg.int({ required: true, description: 'From 1.' }) },
      resolve: ({ id }, { number }, { caller }) => findVersionByNumber(caller, id, number),
    }),
    presentUsers: t.field({
      type: [User],
      description: 'Who has it open now: those subscribed to `presenceChanged`.',
      resolve: (scenario, _, { caller }) => listPresentUsers(caller, scenario),
    }),
  }),
});

Branch.implement({
  description: 'A name for a line of work, which moves to each version saved on it.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The branch's id." }),
    name: t.exposeString('name', { description: 'Unique within its scenario.' }),
    scenario: link.scenario(t, 'scenarioId', 'Its scenario.'),
    head: link.version(t, 'headId', 'Its newest version.'),
    versions: t.field({
      type: VersionConnection,
      description: 'Its head and all that the head descends from, newest first.',
      args: pageArgs,
      resolve: async ({ headId }, page, { caller }) =>
        connect(listAncestors(caller, await requireVersion(caller, headId)), page),
    }),
  }),
});

Tag.implement({
  description: 'A fixed name for one version.',
  fields: (t) => ({
    id: t.exposeID('id', { description: "The tag's id." }),
    name: t.exposeString('name', { description: 'Unique within its scenario.' }),
    version: link.version(t, 'versionId', 'The version that it names.'),
    createdAt: t.expose('createdAt', { type: 'DateTime', description: 'When it was made.' }),
  }),
});

const ScenarioConnection = connectionType(Scenario);

builder.objectField(Team, 'scenarios', (t) =>
  t.field({
    type: ScenarioConnection,
    description: 'Its scenarios, the last changed first.',
    args: {
      ...pageArgs,
      search: t.arg.string({ description: 'Only those with this in their name, in any letter case.' }),
      archived: t.arg.boolean({
        defaultValue: false,
        description: 'True for the archived ones in place of the others.',
      }),
    },
    resolve: ({ id }, { search, archived, ...page }, { caller }) =>
      connect(listScenarios(caller, id, { search: search ?? undefined, archived: archived ?? false }), page),
  }),
);

lookup('scenario', Scenario, findScenario);

export const scenarioArgs = builder.args((t) => ({
  scenarioId: t.id({ required: true, description: 'The scenario.' }),
}));

builder.subscriptionField('presenceChanged', (t) =>
  t.field({
    type: [User],
    description: 'Who has the scenario open: at once, and at each change. Subscribing makes the caller one of them.',
    args: scenarioArgs,
    subscribe: (_, { scenarioId }, { caller }) => followPresence(caller, scenarioId),
    resolve: (users) => users,
  }),
);
