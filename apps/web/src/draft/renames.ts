import { LISTS, type ListName, type Scenario } from '@stackelgrid/model';
import { elementsOf } from '../lib/elements.ts';

/** `from` is the element's id in the draft's base version. */
export interface Rename {
  list: ListName;
  from: string;
  to: string;
}

/** A draft's renames after one more edit, which leaves a renamed element where it stands in its list. */
export function followRenames(
  renames: readonly Rename[],
  scenarios: Record<'base' | 'before' | 'after', Scenario>,
): Rename[] {
  return LISTS.flatMap((list) => {
    const [base, before, after] = [scenarios.base, scenarios.before, scenarios.after].map((scenario) =>
      elementsOf(scenario, list).map(({ id }) => id),
    );
    const origins = new Map(base.map((id) => [id, id]));
    const own = renames.filter((rename) => rename.list === list);
    for (const { from } of own) origins.delete(from);
    for (const { from, to } of own) origins.set(to, from);
    const [old, remaining] = [new Set(before), new Set(after)];
    const isRenaming = before.length === after.length && after.some((id) => !old.has(id));
    return before.flatMap((id, index) => {
      const [from, to] = [origins.get(id), isRenaming ? after[index] : id];
      return from !== undefined && from !== to && remaining.has(to) ? { list, from, to } : [];
    });
  });
}
