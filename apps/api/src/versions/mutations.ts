import { InputError, type Resolution } from '@stackelgrid/model';
import { commit, MAIN_BRANCH, merge, previewMerge, restoreVersion } from '@stackelgrid/store';
import { ElementKind } from '../network/references.ts';
import { NetworkChanges } from '../network/schema.ts';
import { builder } from '../schema/builder.ts';
import { enumOf, given } from '../schema/helpers.ts';
import { mutation, preview, requiredId, requiredText, type InputBuilder, type InputOf } from '../schema/operation.ts';
import { Diff, Version } from '../schema/types.ts';
import { RenameInput } from './renames.ts';

const Side = enumOf('Side', 'One of the three states in a merge.', {
  base: 'What both sides started from.',
  ours: 'What the branch being written to has.',
  theirs: 'What comes in: your changes, or the merged version.',
});

const ResolutionInput = builder.inputType('ResolutionInput', {
  description: 'Settles one conflict. Copy its place from the conflict, and give either `take` or `value`.',
  fields: (t) => ({
    elementKind: t.field({ type: ElementKind, description: "The conflict's." }),
    elementId: t.string({ description: "The conflict's." }),
    field: t.string({ description: "The conflict's." }),
    period: t.string({
      description: "One of the conflict's `periods`, to settle that value alone. Default: all of them.",
    }),
    outcome: t.string({ description: "That period's outcome." }),
    take: t.field({
      type: Side,
      description: "For an `INVALID` conflict it takes that side's whole element, with the bus or firm that it needs.",
    }),
    value: t.field({ type: 'JSON', description: "A new value, in the field's unit; `null` clears the field." }),
  }),
});

const branch = (t: InputBuilder) =>
  t.string({ required: true, defaultValue: MAIN_BRANCH, description: 'The branch to write to.' });
const resolutions = (t: InputBuilder) =>
  t.field({ type: [ResolutionInput], description: 'One for each conflict of an earlier attempt.' });
const idempotencyKey = (t: InputBuilder) =>
  t.string({
    description: 'Any text, new for each change. Sending the same request again then returns the same version.',
  });

const mergeFields = (t: InputBuilder) => ({
  scenarioId: requiredId(t, 'The scenario.'),
  branch: branch(t),
  resolutions: resolutions(t),
  expectedHeadId: t.id({
    description:
      'The head that `resolutions` were chosen against, which they require. If it has moved on, they are set aside and the conflicts come back.',
  }),
});

export const commitFields = (t: InputBuilder) => ({
  ...mergeFields(t),
  baseVersionId: requiredId(
    t,
    'The version that the changes were made on. If the branch has moved on, they are merged onto its head.',
  ),
  message: requiredText(t, 'Why the changes were made.'),
  idempotencyKey: idempotencyKey(t),
});

export function withResolutions<Input extends InputOf<ReturnType<typeof mergeFields>>>(input: Input) {
  if (input.resolutions?.length && input.expectedHeadId === undefined) {
    throw new InputError("Resolutions need expectedHeadId. Send the conflict's headVersionId in it.");
  }
  const resolutions = input.resolutions?.map(({ value, ...rest }): Resolution => {
    const { elementKind: list, ...place } = given(rest);
    // A client that sends every field sends a null value beside the side that it takes.
    return { list, ...place, value: place.take && value === null ? undefined : value };
  });
  return { ...input, resolutions };
}

mutation('commit', {
  description:
    'Saves changes as a new version. Only a clash on one field, or a merge that would be invalid, is a conflict. If the branch has moved on and the merge leaves nothing to change, its head is returned. For editors.',
  type: Version,
  canConflict: true,
  input: (t: InputBuilder) => ({
    ...commitFields(t),
    changes: t.field({ type: NetworkChanges, required: true, description: 'What to change.' }),
    renames: t.field({ type: [RenameInput], description: 'The ids that `changes` replace, so that notes follow.' }),
    branchId: t.id({ description: 'Refuses the commit if this branch was deleted, and another has its name.' }),
  }),
  resolve: (caller, { renames, ...input }) =>
    commit(caller, {
      ...withResolutions(input),
      ...(renames && { renames: renames.map(({ kind: list, from, to }) => ({ list, from, to })) }),
    }),
});

const sourceVersionId = (t: InputBuilder) =>
  requiredId(t, 'The version to merge in, such as the head of another branch.');

mutation('merge', {
  description: 'Merges a version into a branch, as a new version with two parents. For editors.',
  type: Version,
  canConflict: true,
  input: (t: InputBuilder) => ({
    ...mergeFields(t),
    sourceVersionId: sourceVersionId(t),
    message: t.string({ description: 'Default: one that names the two branches.' }),
    idempotencyKey: idempotencyKey(t),
  }),
  resolve: (caller, input) => merge(caller, withResolutions(input)),
});

preview('previewMerge', {
  description: 'What `merge` would change on the branch, or the conflicts that it would meet.',
  type: Diff,
  canConflict: true,
  input: (t: InputBuilder) => ({ ...mergeFields(t), sourceVersionId: sourceVersionId(t) }),
  async resolve(caller, input) {
    const { elements, changes } = await previewMerge(caller, withResolutions(input));
    return { elements, changes: () => changes };
  },
});

mutation('restoreVersion', {
  description: "Saves an old version's content as a new version. Nothing is taken out of the history. For editors.",
  type: Version,
  input: (t: InputBuilder) => ({
    versionId: requiredId(t, 'The version to go back to.'),
    branch: branch(t),
    message: t.string({ description: 'Default: one that names the version.' }),
    idempotencyKey: idempotencyKey(t),
  }),
  resolve: restoreVersion,
});
