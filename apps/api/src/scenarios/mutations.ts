import {
  archiveScenario,
  createBranch,
  createScenario,
  createTag,
  deleteBranch,
  deleteTag,
  EXAMPLES,
  forkScenario,
} from '@stackelgrid/store';
import { builder } from '../schema/builder.ts';
import { mutation, requiredId, requiredText, type InputBuilder } from '../schema/operation.ts';
import { maybe, one, recordType, text } from '../schema/records.ts';
import { Branch, Deleted, Scenario, Tag } from '../schema/types.ts';

const Example = recordType<{ id: string; name: string; description?: string }>('Example', 'A market to start from.', {
  id: one('ID', 'Pass it to `createScenario`.'),
  name: text("The example's name."),
  description: maybe(text('What it shows, and where its figures come from.')),
});

builder.queryField('examples', (t) =>
  t.field({
    type: [Example],
    description: 'The markets that come with Stackelgrid.',
    resolve: () => EXAMPLES.map(({ id, network: { name, description } }) => ({ id, name, description })),
  }),
);

mutation('createScenario', {
  description: 'Creates a scenario from an example, or with an empty network. For editors.',
  type: Scenario,
  input: (t: InputBuilder) => ({
    teamId: requiredId(t, 'The team that will hold it.'),
    name: t.string({ description: "Default: the example's." }),
    exampleId: t.id({ description: 'One of `examples`. Default: an empty network.' }),
  }),
  resolve: createScenario,
});

mutation('forkScenario', {
  description: 'Copies a version into a new scenario with a history of its own. For editors of the team that gets it.',
  type: Scenario,
  input: (t: InputBuilder) => ({
    versionId: requiredId(t, 'The version to start from.'),
    teamId: t.id({ description: "Default: the version's team." }),
    name: t.string({ description: "Default: the version's." }),
  }),
  resolve: forkScenario,
});

mutation('archiveScenario', {
  description: 'Archives a scenario or brings it back. While archived it takes no versions or runs. For editors.',
  type: Scenario,
  input: (t: InputBuilder) => ({
    scenarioId: requiredId(t, 'The scenario.'),
    archived: t.boolean({ required: true, defaultValue: true, description: 'False brings it back.' }),
  }),
  resolve: archiveScenario,
});

mutation('createBranch', {
  description: 'Starts a branch at a version. For editors.',
  type: Branch,
  input: (t: InputBuilder) => ({
    versionId: requiredId(t, 'Its first head.'),
    name: requiredText(t, "The branch's name."),
  }),
  resolve: createBranch,
});

mutation('deleteBranch', {
  description: 'Deletes a branch other than `main`. Its versions stay in the history. For editors.',
  type: Deleted,
  input: (t: InputBuilder) => ({
    scenarioId: requiredId(t, 'The scenario.'),
    name: requiredText(t, "The branch's name."),
  }),
  resolve: deleteBranch,
});

mutation('createTag', {
  description: 'Gives a version a name. For editors.',
  type: Tag,
  input: (t: InputBuilder) => ({ versionId: requiredId(t, 'The version.'), name: requiredText(t, "The tag's name.") }),
  resolve: createTag,
});

mutation('deleteTag', {
  description: 'Deletes a tag. For editors.',
  type: Deleted,
  input: (t: InputBuilder) => ({
    scenarioId: requiredId(t, 'The scenario.'),
    name: requiredText(t, "The tag's name."),
  }),
  resolve: deleteTag,
});
