import { ELEMENT_NOUNS, InputError, listOf, quote, type ListName, type Scenario as Network } from '@stackelgrid/model';
import { lister, visibleTo, type Caller } from '../access/caller.ts';
import type { Annotation } from '../generated/client.ts';
import { elementKey, parseElementKey, type ElementReference } from '../text.ts';

// To a version, a new id is one element removed and another added. The commit's audit event says that they are one, so
// that notes can follow it without being rewritten.

export interface Rename {
  list: ListName;
  from: string;
  to: string;
}

/** Element keys, as an event's details hold them. */
type RenamedKeys = { from: string; to: string }[];

/** What to record of the renames that led from `base` to `edited`, as far as they are in `saved`. */
export function renameDetails(
  renames: readonly Rename[] = [],
  networks: Record<'base' | 'edited' | 'saved', Network>,
): { renames?: RenamedKeys } {
  const kept = [...new Set(renames.map(({ list }) => list))].flatMap((list) => {
    const own = renames.filter((rename) => rename.list === list);
    const idsIn = (network: Network) => new Set(listOf(network, list).map(({ id }) => id));
    const [base, edited, saved] = [idsIn(networks.base), idsIn(networks.edited), idsIn(networks.saved)];
    const wrong = own.find(({ from, to }) => !base.has(from) || !edited.has(to));
    if (wrong) {
      const rename = `${ELEMENT_NOUNS[list]} ${quote(wrong.from)} into ${quote(wrong.to)}`;
      throw new InputError(`The changes do not turn ${rename}. Remove the one and add the other.`);
    }
    return own
      .filter(({ to }) => saved.has(to))
      .map(({ from, to }) => ({ from: elementKey({ list, id: from }), to: elementKey({ list, id: to }) }));
  });
  return kept.length > 0 ? { renames: kept } : {};
}

/** A scenario's commits that renamed something, oldest first. */
const listRenamings = lister('renamings', 'scenarioId', async (caller, scenarioId) => {
  const events = await caller.core.db.auditEvent.findMany({
    where: { scenarioId, details: { path: ['renames'], array_contains: [] }, ...visibleTo(caller) },
    select: { scenarioId: true, createdAt: true, details: true },
    orderBy: { sequence: 'asc' },
  });
  return events.map(({ scenarioId, createdAt, details }) => ({
    scenarioId: scenarioId ?? '',
    createdAt,
    renames: (details as { renames: RenamedKeys }).renames,
  }));
});

/** The keys that an element has had, each with the moment at which it lost it. */
export async function formerKeys(caller: Caller, scenarioId: string, element: ElementReference) {
  const former: { key: string; until: Date }[] = [];
  const keys = new Set([elementKey(element)]);
  for (const { createdAt, renames } of (await listRenamings(caller, scenarioId)).toReversed()) {
    for (const { from } of renames.filter(({ to }) => keys.has(to))) {
      former.push({ key: from, until: createdAt });
      keys.add(from);
    }
  }
  return former;
}

/** The ids that a note's element has been given since the note was written, on any branch. */
export async function laterIds(caller: Caller, { scenarioId, element, createdAt }: Annotation): Promise<string[]> {
  if (element === null) return [];
  const keys = new Set([element]);
  for (const renaming of await listRenamings(caller, scenarioId)) {
    if (renaming.createdAt <= createdAt) continue;
    for (const { to } of renaming.renames.filter(({ from }) => keys.has(from))) keys.add(to);
  }
  return [...keys].slice(1).map((key) => parseElementKey(key).id);
}
