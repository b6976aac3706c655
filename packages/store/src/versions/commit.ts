import { quote, type Changes } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { advanceBranch, requireVersionOf, resolutionsFor, type BranchInput, type MergeInput } from './advance.ts';
import { requireVersion, type Version } from './read.ts';
import type { Rename } from './rename-details.ts';

interface CommitInput extends BranchInput, MergeInput {
  scenarioId: string;
  baseVersionId: string;
  message: string;
  changes: Changes;
  renames?: Rename[];
}

/** If the branch has moved past the base, the changes are merged onto its head. If that leaves none, nothing is saved. */
export async function commit(caller: Caller, input: CommitInput): Promise<Version> {
  const baseVersion = await requireVersionOf(caller, input.scenarioId, input.baseVersionId);
  return advanceBranch(caller, baseVersion, input, async (_, head) => ({
    recipe: {
      kind: 'commit',
      base: baseVersion.contentHash,
      changes: input.changes,
      renames: input.renames,
      resolutions: resolutionsFor(head, input),
    },
    message: input.message,
    event: (number) => ({
      action: 'VERSION_COMMITTED',
      summary: `Saved version ${number} on ${quote(input.branch)}: ${quote(input.message.trim())}.`,
      details: { baseVersionId: baseVersion.id },
    }),
  }));
}

export async function restoreVersion(
  caller: Caller,
  input: BranchInput & { versionId: string; message?: string },
): Promise<Version> {
  const old = await requireVersion(caller, input.versionId);
  return advanceBranch(caller, old, input, async () => ({
    recipe: { kind: 'copy', teamId: old.teamId, contentHash: old.contentHash },
    message: input.message ?? `Restore version ${old.number}`,
    event: (number) => ({
      action: 'VERSION_RESTORED',
      summary: `Restored version ${old.number} as version ${number} on ${quote(input.branch)}.`,
      details: { restoredVersionId: old.id },
    }),
  }));
}
