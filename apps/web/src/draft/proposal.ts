import {
  changesBetween,
  diffScenarios,
  ELEMENT_NOUNS,
  hasChanges,
  InputError,
  mergeScenarios,
} from '@stackelgrid/model';
import type { ElementDiff, Resolution, Scenario } from '@stackelgrid/model';
import { summarise } from '../history/diffs.ts';
import type { Resolved } from '../history/use-conflicts.ts';
import { findElement, kindOf, listOfKind } from '../lib/elements.ts';
import { count } from '../lib/format.ts';
import { rename } from './references.ts';
import type { Rename } from './renames.ts';
import type { Base, Draft } from './store.ts';
import type { BranchRef } from './stores.ts';

/** A network as it should be, and the version that its author saw. */
export interface Proposal extends Pick<Draft, 'renames' | 'idempotencyKey'> {
  base: Base;
  scenario: Scenario;
}

/** It is for this branch, and for no other that has taken its name. */
export function commitInput({ base, scenario, renames, idempotencyKey }: Proposal, branch: BranchRef) {
  return {
    branch: branch.name,
    branchId: branch.id,
    baseVersionId: base.id,
    changes: changesBetween(base.scenario, scenario),
    renames: renames?.map(({ list, from, to }) => ({ kind: kindOf(list), from, to })),
    idempotencyKey,
  };
}

/** `undefined` if one of the elements is not there, or its new id is taken. */
function renamed(scenario: Scenario, renames: readonly Rename[]): Scenario | undefined {
  if (!renames.every(({ list, from }) => findElement(scenario, { list, id: from }))) return undefined;
  try {
    return [...Map.groupBy(renames, ({ list }) => list)].reduce(
      (next, [list, own]) => rename(next, list, new Map(own.map(({ from, to }) => [from, to]))),
      scenario,
    );
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * To the server a renamed element is removed, which clashes with any newer change to it. So where nothing else clashes,
 * a proposal with renames is moved onto the head here, and the newer changes follow their elements.
 */
export function movedOnto(head: Base, proposal: Proposal): Proposal {
  const { renames = [], scenario: theirs } = proposal;
  if (renames.length === 0 || head.number <= proposal.base.number) return proposal;
  const [base, ours] = [proposal.base, head].map(({ scenario }) => renamed(scenario, renames));
  const merge = base && ours && mergeScenarios({ base, ours, theirs });
  return merge?.conflicts.length === 0 ? { ...proposal, base: head, scenario: merge.scenario } : proposal;
}

/** A first draft of the version's message. */
export function messageFor({ base, scenario, renames = [] }: Proposal, diffs: readonly ElementDiff[]): string {
  const before = renames.length > 0 && renamed(base.scenario, renames);
  const sizeOf = (all: readonly ElementDiff[]) => all.flatMap(({ fields }) => fields).length;
  // Once a conflict has been settled the other way, only the differences themselves say what is left.
  const isWhole = before && sizeOf(diffs) === sizeOf(diffScenarios(base.scenario, scenario));
  if (!before || !isWhole) return summarise(diffs) || 'Change the order of rows';
  const [{ list, from, to }] = renames;
  const what = renames.length === 1 ? `${ELEMENT_NOUNS[list]} ${from} to ${to}` : count(renames.length, 'element');
  return [`Rename ${what}`, summarise(diffScenarios(before, scenario))].filter(Boolean).join('. ');
}

/** What saving would change on the branch's head. While a conflict is open, it is all that was proposed. */
export function effectOn(
  head: Base,
  { base, scenario }: Proposal,
  { resolutions = [], expectedHeadId }: Resolved,
): { diffs: ElementDiff[]; isEmpty: boolean } {
  const between = (before: Scenario, after: Scenario) => {
    const diffs = diffScenarios(before, after);
    return { diffs, isEmpty: diffs.length === 0 && !hasChanges(changesBetween(before, after)) };
  };
  if (head.id === base.id) return between(base.scenario, scenario);
  const choices = (expectedHeadId === head.id ? resolutions : []).map(
    ({ elementKind, elementId, field, take, ...period }): Resolution => ({
      ...period,
      list: listOfKind(elementKind),
      elementId: elementId ?? undefined,
      field: field ?? undefined,
      take: take === 'OURS' ? 'ours' : 'theirs',
    }),
  );
  const merge = mergeScenarios({ base: base.scenario, ours: head.scenario, theirs: scenario }, choices);
  return merge.conflicts.length > 0 ? between(base.scenario, scenario) : between(head.scenario, merge.scenario);
}
