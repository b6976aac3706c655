import { byList, ELEMENT_NOUNS, LIST_TABLE, LISTS, type ListName } from '@stackelgrid/model';
import type { Sheet } from './sheet.ts';

/** A sheet with the name of its tab or file. */
export type NamedSheet = Sheet & { name: string };

export type SheetKind = ListName | 'settings' | 'help';

/** Beside a list's own name and its noun. */
const SYNONYMS: Partial<Record<ListName, string[]>> = {
  firms: ['companies'],
  buses: ['busses', 'nodes'],
  lines: ['branches', 'branch'],
  generators: ['gens', 'gen'],
  demands: ['loads', 'load'],
  storage: ['stores', 'batteries'],
};

const WORDS: Record<SheetKind, string[]> = {
  ...byList((list) => [list, ELEMENT_NOUNS[list], ...(SYNONYMS[list] ?? [])]),
  settings: ['settings', 'scenario', 'meta', 'metadata'],
  help: ['help', 'readme', 'notes'],
};

export function isList(kind: SheetKind | undefined): kind is ListName {
  return LISTS.some((list) => list === kind);
}

function kindOfWord(word: string): SheetKind | undefined {
  return (Object.keys(WORDS) as SheetKind[]).find((kind) => WORDS[kind].includes(word));
}

/** What a sheet's name says that it holds: surely (`Lines`, `2 lines`), or perhaps (`Case 30 - Lines (old)`). */
export function kindByName(name: string): { kind: SheetKind; sure: boolean } | undefined {
  const words = name.toLowerCase().match(/\p{L}+/gu) ?? [];
  const kinds = words.map(kindOfWord);
  const lists = kinds.filter(isList);
  // "Load profiles" are profiles, but "Generators, period 2" are generators.
  const list = lists.findLast((found) => found === 'profiles' || !LIST_TABLE[found].optional) ?? lists.at(-1);
  const kind = words.length === 1 ? kinds[0] : (list ?? kinds.find((found) => found === 'settings'));
  return kind && { kind, sure: words.length === 1 };
}
