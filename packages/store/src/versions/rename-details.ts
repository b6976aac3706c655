import { ELEMENT_NOUNS, InputError, listOf, quote, type ListName, type Scenario as Network } from '@stackelgrid/model';
import { elementKey } from '../text.ts';

// To a version, a new id is one element removed and another added. The commit's audit event says that they are one, so
// that notes can follow it without being rewritten.

export interface Rename {
  list: ListName;
  from: string;
  to: string;
}

/** Element keys, as an event's details hold them. */
export type RenamedKeys = { from: string; to: string }[];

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
