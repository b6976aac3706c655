import { InputError, type FieldValue } from '@stackelgrid/model';
import { builder } from './builder.ts';
import { enumOf } from './helpers.ts';

// Filtering, sorting and paging of the lists in a network or a result.

type Values = Record<string, unknown>;

interface Condition {
  field: string;
  equals?: FieldValue;
  above?: number | null;
  below?: number | null;
}

interface Slice {
  first?: number | null;
  offset?: number | null;
}

interface Selection extends Slice {
  ids?: string[] | null;
  where?: Condition[] | null;
  orderBy?: string | null;
  descending?: boolean | null;
}

export function slice<T>(items: readonly T[], { first, offset }: Slice): T[] {
  if ((first ?? 0) < 0 || (offset ?? 0) < 0)
    throw new InputError('first and offset cannot be negative. Give 0 or more.');
  return items.slice(offset ?? 0, first == null ? undefined : (offset ?? 0) + first);
}

function meets(row: Values, { field, equals, above, below }: Condition): boolean {
  const value = row[field] ?? null;
  const number = typeof value === 'number' ? value : NaN;
  return (
    (equals === undefined || value === equals) && (above == null || number > above) && (below == null || number < below)
  );
}

/** Rows without the field come last in either direction. */
function byField(field: string, descending: boolean) {
  return (first: Values, second: Values) => {
    const [a, b] = [first[field], second[field]];
    if (a == null || b == null) return Number(a == null) - Number(b == null);
    return (Number(a > b) - Number(a < b)) * (descending ? -1 : 1);
  };
}

export function select<Row extends object>(rows: readonly Row[], key: string, selection: Selection): Row[] {
  const { ids, where, orderBy, descending, ...page } = selection;
  const all = rows as readonly (Row & Values)[];
  if ((where?.length ?? 0) > 20) throw new InputError('There are too many conditions. Give at most 20.');
  const wanted = ids && new Set<unknown>(ids);
  const kept = all.filter(
    (row) => (wanted?.has(row[key]) ?? true) && (where ?? []).every((condition) => meets(row, condition)),
  );
  if (orderBy) kept.sort(byField(orderBy, descending ?? false));
  else if (descending) kept.reverse();
  return slice(kept, page);
}

export const sliceArgs = builder.args((t) => ({
  first: t.int({ description: 'How many to return at most. Default: all.' }),
  offset: t.int({ description: 'How many to pass over first.' }),
}));

export function selectionArgs(
  name: string,
  key: string,
  specs: Record<string, { description: string; list?: boolean }>,
) {
  const columns = Object.entries(specs).filter(([, spec]) => !spec.list);
  const descriptions = Object.fromEntries(columns.map(([field, { description }]) => [field, description]));
  const field = enumOf(`${name}Field`, `A field of \`${name}\` to filter or sort by.`, descriptions);
  const condition = builder.inputType(`${name}Condition`, {
    description: `A test of one field of \`${name}\`. All the parts that are given must hold.`,
    fields: (t) => ({
      field: t.field({ type: field, required: true, description: 'The field to test.' }),
      equals: t.field({ type: 'JSON', description: 'It has this value; `null` for none.' }),
      above: t.float({ description: "It is a number greater than this, in the field's unit." }),
      below: t.float({ description: "It is a number less than this, in the field's unit." }),
    }),
  });
  return builder.args((t) => ({
    ids: t.stringList({ description: `Only those whose \`${key}\` is one of these.` }),
    where: t.field({ type: [condition], description: 'Only those that meet every condition.' }),
    orderBy: t.field({ type: field, description: "Default: the scenario's order." }),
    descending: t.boolean({ description: 'Reverses the order.' }),
    ...sliceArgs,
  }));
}
