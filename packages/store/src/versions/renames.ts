import { lister, visibleTo, type Caller } from '../access/caller.ts';
import type { Annotation } from '../generated/client.ts';
import { elementKey, parseElementKey, type ElementReference } from '../text.ts';
import type { RenamedKeys } from './rename-details.ts';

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
