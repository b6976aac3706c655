import { LISTS, type ListName, type Sheet } from '@stackelgrid/model';

/** A sheet with the name of its tab or file. */
export type NamedSheet = Sheet & { name: string };

export type SheetKind = ListName | 'settings' | 'help';

const WORDS: Record<SheetKind, string[]> = {
  firms: ['firms', 'firm', 'companies'],
  buses: ['buses', 'bus', 'busses', 'nodes'],
  lines: ['lines', 'line', 'branches', 'branch'],
  generators: ['generators', 'generator', 'gens', 'gen'],
  demands: ['demands', 'demand', 'loads', 'load'],
  storage: ['storage', 'stores', 'batteries'],
  interfaces: ['interfaces', 'interface'],
  contracts: ['contracts', 'contract'],
  periods: ['periods', 'period'],
  outcomes: ['outcomes', 'outcome'],
  profiles: ['profiles', 'profile'],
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
  const kind = words.length === 1 ? kinds[0] : (kinds.findLast(isList) ?? kinds.find((found) => found === 'settings'));
  return kind && { kind, sure: words.length === 1 };
}
