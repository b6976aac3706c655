import { applyChanges, type Changes, type Scenario as Network } from '@stackelgrid/model';
import { checkRole, commit, readNetwork, requireVersion, type Caller } from '@stackelgrid/store';
import { NetworkChanges } from '../network/schema.ts';
import { requiredId, type InputBuilder, type InputOf } from '../schema/operation.ts';
import { many, one, recordType } from '../schema/records.ts';
import { Diff } from '../schema/types.ts';
import { diffOfChanges } from './diff.ts';
import { withResolutions, type commitFields } from './mutations.ts';

/** A change that the server works out, as from a table. It can be previewed or committed. */
export type Edit = (network: Network) => Promise<{ changes: Changes; warnings: string[] }>;

export const EditPreview = recordType<{ diff: object; warnings: string[] }>(
  'EditPreview',
  'What an edit would do. Nothing was saved.',
  {
    diff: one(Diff, 'From the network that was given to the edited one. Its `changes` can be committed.'),
    warnings: many('String', 'What was assumed or left out.'),
  },
);

export const draftFields = (t: InputBuilder) => ({
  versionId: requiredId(t, 'The version to start from.'),
  changes: t.field({ type: NetworkChanges, description: 'Unsaved changes to apply to it first.' }),
});

export async function previewEdit(
  caller: Caller,
  { versionId, changes = {} }: { versionId: string; changes?: Changes },
  edit: Edit,
) {
  const draft = applyChanges(await readNetwork(caller, await requireVersion(caller, versionId)), changes);
  const { changes: made, warnings } = await edit(draft);
  return { diff: diffOfChanges(draft, made), warnings };
}

/** Commits what `edit` makes of the base version's network. */
export async function commitEdit(caller: Caller, input: InputOf<ReturnType<typeof commitFields>>, edit: Edit) {
  const version = await requireVersion(caller, input.baseVersionId);
  await checkRole(caller, version.teamId, 'EDITOR');
  const base = await readNetwork(caller, version);
  return commit(caller, { ...withResolutions(input), changes: (await edit(base)).changes });
}
