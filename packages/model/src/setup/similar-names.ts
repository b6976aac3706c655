import { quote, someOf } from '../errors.ts';

const MOST_GROUPS = 10;

/** Warns of ids that differ only in case, accents, spacing or punctuation, as one name typed in two ways does. */
export function similarNameWarnings(plural: string, ids: Iterable<string>): string[] {
  const groups = new Map<string, string[]>();
  for (const id of new Set(ids)) {
    // Punctuation between digits tells `1.2` from `12`.
    const key = id
      .normalize('NFKD')
      .toLowerCase()
      .replace(/\p{M}|(?<!\d)[\s\p{Cf}.,'’_-]|[\s\p{Cf}.,'’_-](?!\d)/gu, '');
    if (key !== '' && !groups.get(key)?.push(id)) groups.set(key, [id]);
  }
  return [...groups.values()]
    .filter((group) => group.length > 1)
    .slice(0, MOST_GROUPS)
    .map(
      (group) =>
        `These count as ${group.length} separate ${plural}: ${someOf(group.map(quote))}. If they are one, spell it one way.`,
    );
}
