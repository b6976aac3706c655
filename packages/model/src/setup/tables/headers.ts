import { FIELDS, type Field } from '../../fields.ts';
import { LIST_TABLE, LISTS, type ListName } from '../../scenario.ts';
import type { Cell, Sheet, SheetRow } from './sheet.ts';

/** The columns that a kind of table may have, and the further names under which people give them. */
export interface Layout {
  fields: readonly Field[];
  aliases: Record<string, readonly string[]>;
}

const BUS = ['bus id', 'bus number', 'bus no', 'node', 'node id'];
const FIRM_ALIASES = ['firm id', 'owner', 'company'];

const ALIASES: Partial<Record<ListName, Layout['aliases']>> = {
  firms: { id: ['firm', ...FIRM_ALIASES], name: ['firm name'] },
  buses: { id: ['bus', ...BUS], name: ['bus name'] },
  lines: {
    id: ['line', 'line id', 'branch', 'branch id'],
    from: ['from bus', 'fbus'],
    to: ['to bus', 'tbus'],
    reactance: ['x'],
    maxFlow: ['maximum flow', 'rating', 'capacity', 'limit'],
    minFlow: ['minimum flow'],
  },
  generators: {
    id: ['generator', 'generator id', 'gen', 'gen id', 'unit id'],
    name: ['generator name'],
    bus: BUS,
    firm: FIRM_ALIASES,
    maxOutput: ['maximum output', 'capacity', 'pmax'],
    minOutput: ['minimum output', 'pmin'],
    costIntercept: ['marginal cost'],
    minBid: ['minimum bid'],
    maxBid: ['maximum bid'],
  },
  demands: { id: ['demand id', 'load id'], bus: BUS, quantity: ['demand', 'load', 'pd'] },
};

export function layoutOf(list: ListName): Layout {
  return { fields: FIELDS[list], aliases: ALIASES[list] ?? {} };
}

const LONGEST_HEADER = 100;
/** A header comes within this many rows that are not empty. */
export const HEADER_ROWS = 30;
const UNIT_WORD = /^(?:in|per|[kmg]?(?:wh?|va)\d?h?|h|p|u|pu|unit|deg(?:rees?)?|rad(?:ians?)?|ohms?|usd|eur|gbp|\d)$/;
/** Units in which a number would mean something else. Any currency will do, as long as there is only one. */
const OTHER_UNIT =
  /(?<![a-z])(?:[kgt]?wh?|[kg]?va|ohms?|ω|rad(?:ians?)?|percent|ct|c(?=\/)|cents?|thousands?|millions?|000s?|k(?=[$€£]|usd|eur))(?![a-z])|[%¢]/;

const wordsOf = (text: string) => text.match(/[\p{L}\d]+/gu) ?? [];
const keyOf = (text: string) => wordsOf(text.toLowerCase()).join('');

export interface HeaderMatch {
  field: Field;
  /** It is the field's own name or title, not an alias. */
  exact: boolean;
  /** The header gives a unit other than the field's. */
  otherUnit: boolean;
}

/** Finds the field that a header names, in any letter case and spacing, and with or without a unit. */
export function matchHeader({ fields, aliases }: Layout, cell: Cell): HeaderMatch | undefined {
  if (typeof cell !== 'string' || cell.length > LONGEST_HEADER) return undefined;
  const header = cell.normalize('NFKC').toLowerCase();
  const words = wordsOf(header.replace(/\([^)]*\)|\[[^\]]*\]/g, ' '));
  for (let count = words.length; count > 0; count--) {
    const key = words.slice(0, count).join('');
    const named = fields.find(({ name, title }) => keyOf(name) === key || keyOf(title) === key);
    const field = named ?? fields.find(({ name }) => aliases[name]?.some((alias) => keyOf(alias) === key));
    // Only a unit may follow the name, and `Bid 2` is not the bid.
    if (field && (count === words.length || (field.unit && !/^\d/.test(words[count])))) {
      return { field, exact: field === named, otherUnit: field.unit !== undefined && OTHER_UNIT.test(header) };
    }
    if (!UNIT_WORD.test(words[count - 1])) break;
  }
  return undefined;
}

export function matchField(list: ListName, header: string): Field | undefined {
  const match = matchHeader(layoutOf(list), header);
  return match?.otherUnit ? undefined : match?.field;
}

/** The first of the top rows that names the most fields, and how many. Rows above it are titles. */
export function findHeader(rows: readonly SheetRow[], layout: Layout): { index: number; named: number } {
  let best = { index: 0, named: 0 };
  rows.slice(0, HEADER_ROWS).forEach(({ cells }, index) => {
    const named = new Set(cells.flatMap((cell) => matchHeader(layout, cell)?.field ?? [])).size;
    if (named > best.named) best = { index, named };
  });
  return best;
}

/** The lists whose fields the sheet's header names best: one, unless the header leaves it open. */
export function likelyLists({ rows }: Sheet): ListName[] {
  const counts = LISTS.map((list) => findHeader(rows, layoutOf(list)).named);
  const best = LISTS.filter((_, index) => counts[index] === Math.max(1, ...counts));
  // Few scenarios have the optional lists, so a header that fits a usual list as well is meant for that.
  const usual = best.filter((list) => !LIST_TABLE[list].optional);
  return usual.length > 0 ? usual : best;
}
