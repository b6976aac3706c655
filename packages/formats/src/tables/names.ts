import type { ListName, Sheet } from '@stackelgrid/model';

/** A sheet with the name of its tab or file. */
export type NamedSheet = Sheet & { name: string };

export type SheetKind = ListName | 'settings' | 'help';

const WORDS: Record<SheetKind, string[]> = {
  firms: ['firms', 'firm', 'companies'],
  buses: ['buses', 'bus', 'busses', 'nodes'],
  lines: ['lines', 'line', 'branches', 'branch'],
  generators: ['generators', 'generator', 'gens', 'gen'],
  demands: ['demands', 'demand', 'loads', 'load'],
  settings: ['settings', 'scenario', 'meta', 'metadata'],
  help: ['help', 'readme', 'notes'],
};

function kindOfWord(word: string | undefined): SheetKind | undefined {
  return (Object.keys(WORDS) as SheetKind[]).find((kind) => WORDS[kind].includes(word ?? ''));
}

/** What a sheet's name says that it holds: surely (`Lines`, `2 lines`), or perhaps (`Case 30 - Lines (old)`). */
export function kindByName(name: string): { kind: SheetKind; sure: boolean } | undefined {
  const words = name.toLowerCase().match(/\p{L}+/gu) ?? [];
  const kind = kindOfWord(words.findLast(kindOfWord));
  return kind && { kind, sure: words.length === 1 };
}
