import { applyChanges, changesBetween, hasChanges, parseScenario, quote, type Changes } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { advanceBranch, mergeOrRefuse, requireVersionOf, type BranchInput, type MergeInput } from './advance.ts';
import { readContent } from './content.ts';
import { requireVersion, type Version } from './read.ts';
import { renameDetails, type Rename } from './renames.ts';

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
  return advanceBranch(caller, baseVersion, input, async (write, head) => {
    const base = await readContent(write, baseVersion.contentHash);
    const edited = applyChanges(base, input.changes);
    let network = edited;
    if (head.contentHash !== baseVersion.contentHash) {
      // Changes that are invalid by themselves are bad input, and no conflict.
      parseScenario(network, { valid: [base] });
      const ours = await readContent(write, head.contentHash);
      network = mergeOrRefuse({ base, ours, theirs: network }, head, input);
      if (!hasChanges(changesBetween(ours, network))) return null;
    }
    const renames = renameDetails(input.renames, { base, edited, saved: network });
    return {
      network,
      message: input.message,
      event: (number) => ({
        action: 'VERSION_COMMITTED',
        summary: `Saved version ${number} on ${quote(input.branch)}: ${quote(input.message.trim())}.`,
        details: { baseVersionId: baseVersion.id, ...renames },
      }),
    };
  });
}

export async function restoreVersion(
  caller: Caller,
  input: BranchInput & { versionId: string; message?: string },
): Promise<Version> {
  const old = await requireVersion(caller, input.versionId);
  return advanceBranch(caller, old, input, async (write) => ({
    network: await readContent(write, old.contentHash),
    message: input.message ?? `Restore version ${old.number}`,
    event: (number) => ({
      action: 'VERSION_RESTORED',
      summary: `Restored version ${old.number} as version ${number} on ${quote(input.branch)}.`,
      details: { restoredVersionId: old.id },
    }),
  }));
}
