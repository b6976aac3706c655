import { FIELDS, type Field } from '../fields.ts';
import { byList, ELEMENT_NOUNS, type ListName } from '../scenario.ts';
import { isUnit, unitScale } from './heading-units.ts';
import type { Cell } from './read.ts';

/** The columns that a kind of table may have, and the further names under which people give them. */
export interface Layout {
  fields: readonly Field[];
  aliases: Record<string, readonly string[]>;
}

const BUS = ['bus id', 'bus number', 'bus no', 'node', 'node id'];
const FIRM_ALIASES = ['firm id', 'owner', 'company'];
const CARRIER = ['fuel', 'technology'];

/** A list that is not here is named by its noun, and its fields by their names and titles. */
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
    carrier: CARRIER,
  },
  storage: { id: ['store', 'store id', 'storage', 'storage id'], bus: BUS, firm: FIRM_ALIASES, carrier: CARRIER },
  periods: { id: ['period', 'period id', 'time'], hours: ['duration', 'length'] },
  demands: { id: ['demand id', 'load id'], bus: BUS, quantity: ['demand', 'load', 'pd'] },
};

export function layoutOf(list: ListName): Layout {
  return LAYOUTS[list];
}

const LAYOUTS = byList((list): Layout => {
  const noun = ELEMENT_NOUNS[list];
  return { fields: FIELDS[list], aliases: { id: [noun, `${noun} id`], ...ALIASES[list] } };
});

const LONGEST_HEADER = 100;
const BRACKETS = /\(((?:[^()]|\([^()]*\))*)\)|\[([^\]]*)\]/g;
/** Places on the diagram may be in any unit. */
const ANY_UNIT = ['x', 'y'];

const keyOf = (text: string) => text.toLowerCase().replace(/[^\p{L}\d]/gu, '');

type Names = Map<string, Pick<HeaderMatch, 'field' | 'exact'>>;
const NAMES = new WeakMap<Layout, Names>();

function namesIn(layout: Layout): Names {
  const known = NAMES.get(layout);
  if (known) return known;
  const { fields, aliases } = layout;
  const entry = (field: Field, exact: boolean) => (name: string) => [keyOf(name), { field, exact }] as const;
  const names = new Map([
    ...fields.flatMap((field) => (aliases[field.name] ?? []).map(entry(field, false))),
    ...fields.flatMap((field) => [field.name, field.title].map(entry(field, true))),
  ]);
  NAMES.set(layout, names);
  return names;
}

export interface HeaderMatch {
  field: Field;
  /** It is the field's own name or title, not an alias. */
  exact: boolean;
  /** The header gives a unit other than the field's. */
  otherUnit: boolean;
  /** The unit as the header gives it. */
  unit?: string;
  /** What brings its numbers to the field's unit. Absent if that unit is no plain multiple of it. */
  scale?: number;
}

/** Beside a unit, other brackets are remarks. Alone, they may be a unit that is not known, so they are not passed over. */
function unitIn(field: Field, notes: string[]): Pick<HeaderMatch, 'otherUnit' | 'unit' | 'scale'> {
  if (field.type !== 'number' || ANY_UNIT.includes(field.name) || notes.length === 0)
    return { otherUnit: false, scale: 1 };
  const units = notes.filter(isUnit);
  const unit = (units.length > 0 ? units : notes).join(' ').trim();
  const scale = unitScale(unit, field.unit);
  return { otherUnit: scale !== 1, unit, scale };
}

/** Finds the field that a header names, in any letter case and spacing, and with or without a unit. */
export function matchHeader(layout: Layout, cell: Cell): HeaderMatch | undefined {
  if (typeof cell !== 'string' || cell.length > LONGEST_HEADER) return undefined;
  const names = namesIn(layout);
  const header = cell.normalize('NFKC');
  const bare = header.replace(BRACKETS, ' ');
  for (const { index, 0: word } of [...bare.matchAll(/[\p{L}\d]+/gu)].reverse()) {
    const named = names.get(keyOf(bare.slice(0, index + word.length)));
    if (!named) continue;
    // Only a unit may follow the name: `Bid 2` is not the bid.
    const rest = bare.slice(index + word.length);
    const hasUnit = named.field.type === 'number' && isUnit(rest) && !/^[\s_]*(?:\d|.$(?<=[a-gi-vx-z]))/i.test(rest);
    if (!hasUnit && keyOf(rest) !== '') continue;
    const notes = [...header.matchAll(BRACKETS)].map(([, round, square]) => round ?? square);
    const remarks = notes.filter((note) => note.trim() !== '' && names.get(keyOf(note))?.field !== named.field);
    return { ...named, ...unitIn(named.field, hasUnit ? [rest.replace(/^[\s_,:/-]+/, ''), ...remarks] : remarks) };
  }
  return undefined;
}

export function matchField(list: ListName, header: string): Field | undefined {
  const match = matchHeader(layoutOf(list), header);
  return match?.otherUnit ? undefined : match?.field;
}
