import { InputError, mergeScenarios, quote, type Scenario as Network } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import {
  advanceBranch,
  mergeOrRefuse,
  requireHead,
  requireVersionOf,
  type BranchInput,
  type MergeInput,
} from './advance.ts';
import { commonPlaces, descendsFrom, jointReach } from './ancestry.ts';
import type { BlobSource } from './blobs.ts';
import { readContent } from './content.ts';
import { LEAN, type Version } from './read.ts';

interface BranchMergeInput extends BranchInput, MergeInput {
  scenarioId: string;
  sourceVersionId: string;
  message?: string;
}

/** What two lines of history started from. Where they have merged criss-cross, that is a merge of several versions. */
async function mergeBase(source: BlobSource, scenarioId: string, first: number[], second: number[]): Promise<Network> {
  const common = await source.tx.version.findMany({
    where: { scenarioId, OR: commonPlaces(first, second) },
    orderBy: { number: 'asc' },
    omit: LEAN,
  });
  const [oldest, ...others] = common.filter(
    (one) => !common.some((other) => other !== one && descendsFrom(other.reach, one)),
  );
  let [ours, reach] = [await readContent(source, oldest.contentHash), oldest.reach];
  for (const other of others) {
    const base = await mergeBase(source, scenarioId, reach, other.reach);
    const sides = { base, ours, theirs: await readContent(source, other.contentHash) };
    // Where the bases clash, neither's value is common ground, so the older one stands.
    const resolutions = mergeScenarios(sides).conflicts.map(({ list, elementId, field }) => ({
      list,
      elementId,
      field,
      take: 'base' as const,
    }));
    [ours, reach] = [mergeScenarios(sides, resolutions).scenario, jointReach([reach, other.reach])];
  }
  return ours;
}

async function mergeInto(source: BlobSource, head: Version, incoming: Version, input: BranchMergeInput) {
  if (descendsFrom(head.reach, incoming)) {
    throw new InputError(
      `Branch ${quote(input.branch)} already has version ${incoming.number}. There is nothing to merge.`,
    );
  }
  const base = await mergeBase(source, head.scenarioId, head.reach, incoming.reach);
  const [ours, theirs] = await Promise.all([head, incoming].map(({ contentHash }) => readContent(source, contentHash)));
  return { before: ours, after: mergeOrRefuse({ base, ours, theirs }, head, input) };
}

/** The branch as it is and as the merge would leave it. Nothing is saved. */
export async function previewMerge(
  caller: Caller,
  input: BranchMergeInput,
): Promise<{ before: Network; after: Network }> {
  const { core } = caller;
  const incoming = await requireVersionOf(caller, input.scenarioId, input.sourceVersionId);
  const { head } = await requireHead(core.db, incoming.scenarioId, input.branch);
  return mergeInto({ core, tx: core.db, teamId: incoming.teamId }, head, incoming, input);
}

/** Always makes a version with two parents, so that history shows who merged and when. */
export async function merge(caller: Caller, input: BranchMergeInput): Promise<Version> {
  const incoming = await requireVersionOf(caller, input.scenarioId, input.sourceVersionId);
  return advanceBranch(caller, incoming, input, async (write, head) => ({
    network: (await mergeInto(write, head, incoming, input)).after,
    merged: incoming,
    message: input.message ?? `Merge ${incoming.branchName} into ${input.branch}`,
    event: (number) => ({
      action: 'VERSION_MERGED',
      summary: `Merged version ${incoming.number} into ${quote(input.branch)} as version ${number}.`,
      details: { sourceVersionId: incoming.id },
    }),
  }));
}
