import { InputError, quote } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import type { Database } from '../core.ts';
import { ConflictError } from '../errors.ts';
import {
  advanceBranch,
  requireHead,
  requireVersionOf,
  resolutionsFor,
  type BranchInput,
  type MergeInput,
} from './advance.ts';
import { commonPlaces, descendsFrom, jointReach } from './ancestry.ts';
import { withContent } from './content-thread.ts';
import { LEAN, type Version } from './read.ts';
import type { MergeBase, Recipe } from './recipes.ts';

interface BranchMergeInput extends BranchInput, MergeInput {
  scenarioId: string;
  sourceVersionId: string;
  message?: string;
}

/** What two lines of history started from. Where they have merged criss-cross, that is a merge of several versions. */
async function mergeBase(tx: Database, scenarioId: string, first: number[], second: number[]): Promise<MergeBase> {
  const common = await tx.version.findMany({
    where: { scenarioId, OR: commonPlaces(first, second) },
    orderBy: { number: 'asc' },
    omit: LEAN,
  });
  const [oldest, ...others] = common.filter(
    (one) => !common.some((other) => other !== one && descendsFrom(other.reach, one)),
  );
  let [ours, reach]: [MergeBase, number[]] = [oldest.contentHash, oldest.reach];
  for (const other of others) {
    ours = { base: await mergeBase(tx, scenarioId, reach, other.reach), ours, theirs: other.contentHash };
    reach = jointReach([reach, other.reach]);
  }
  return ours;
}

async function recipeOf(tx: Database, head: Version, incoming: Version, input: BranchMergeInput): Promise<Recipe> {
  if (descendsFrom(head.reach, incoming)) {
    throw new InputError(
      `Branch ${quote(input.branch)} already has version ${incoming.number}. There is nothing to merge.`,
    );
  }
  const base = await mergeBase(tx, head.scenarioId, head.reach, incoming.reach);
  return { kind: 'merge', base, resolutions: resolutionsFor(head, input) };
}

/** How the merge would change the branch. Nothing is saved. */
export async function previewMerge(caller: Caller, input: BranchMergeInput) {
  const { core } = caller;
  const incoming = await requireVersionOf(caller, input.scenarioId, input.sourceVersionId);
  const { head } = await requireHead(core.db, incoming.scenarioId, input.branch);
  const recipe = await recipeOf(core.db, head, incoming, input);
  const source = { core, tx: core.db, teamId: incoming.teamId };
  const preview = await withContent(source, 'preview', recipe, [head.contentHash, incoming.contentHash]);
  if ('conflicts' in preview) throw new ConflictError(preview.conflicts, head.id);
  return preview;
}

/** Always makes a version with two parents, so that history shows who merged and when. */
export async function merge(caller: Caller, input: BranchMergeInput): Promise<Version> {
  const incoming = await requireVersionOf(caller, input.scenarioId, input.sourceVersionId);
  return advanceBranch(caller, incoming, input, async (write, head) => ({
    recipe: await recipeOf(write.tx, head, incoming, input),
    merged: incoming,
    message: input.message ?? `Merge ${incoming.branchName} into ${input.branch}`,
    event: (number) => ({
      action: 'VERSION_MERGED',
      summary: `Merged version ${incoming.number} into ${quote(input.branch)} as version ${number}.`,
      details: { sourceVersionId: incoming.id },
    }),
  }));
}
