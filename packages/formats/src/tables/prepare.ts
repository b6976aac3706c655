import { FIELDS, InputError, layoutOf, setUpMarket } from '@stackelgrid/model';
import type { Claim, Layout, Problem, Scenario, SetupRequest } from '@stackelgrid/model';
import type { Reading } from '../files.ts';
import { parseDelimited } from './delimited.ts';
import type { Sheet } from './sheet.ts';
import { Table } from './table.ts';

const { aliases } = layoutOf('generators');

export const OWNER_LAYOUT: Layout = {
  fields: FIELDS.generators.filter(({ name }) => ['id', 'name', 'bus', 'firm'].includes(name)),
  aliases: { ...aliases, id: [...aliases.id, 'plant', 'plant id'] },
};

/** The claims in a table that has a firm column, and a generator, name or bus column. A row with no firm makes none. */
export function readOwners(sheet: Sheet): Claim[] {
  const table = new Table(sheet, OWNER_LAYOUT);
  const key = ['id', 'bus', 'name'].find((name) => table.has(name));
  if (!key || !table.has('firm')) {
    throw new InputError('The owner table needs a header row with a column "Firm", and one "Generator" or "Bus".');
  }
  const problems: Problem[] = [];
  const rows = table.read(problems);
  if (problems.length > 0) throw new InputError(`In ${problems[0].message}`);
  return rows.flatMap(({ number, values }) => {
    if (values.firm === undefined) return [];
    const column = [key, 'name', 'bus'].find((name) => values[name] !== undefined);
    if (!column) throw new InputError(`In ${table.place(number, key)}: is empty. Say what the firm owns.`);
    const owned = { [column === 'bus' ? 'buses' : 'generators']: [String(values[column])] };
    return { firm: String(values.firm), ...owned, place: table.place(number, column) };
  });
}

/** Applies a market set-up and gives the new, valid scenario. Throws an `InputError` if a step cannot be taken. */
export function prepareMarket(base: Scenario, request: SetupRequest): Reading {
  return setUpMarket(base, request, (text) =>
    text === undefined ? [] : readOwners(parseDelimited(text, 'the owner table', [OWNER_LAYOUT])),
  );
}
