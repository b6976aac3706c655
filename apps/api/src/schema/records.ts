import type { ObjectFieldThunk, ObjectRef, OutputType } from '@pothos/core';
import { InputError, type FieldValue } from '@stackelgrid/model';
import { builder, type Types } from './builder.ts';
import { enumOf } from './helpers.ts';

// Plain data, such as elements and results, is described by a table of its fields and needs no resolvers.

type Values = Record<string, unknown>;
type KeysOf<T> = T extends unknown ? keyof T : never;

export interface FieldSpec {
  type: OutputType<Types>;
  description: string;
  nullable?: boolean;
  /** An absent list is empty. */
  list?: boolean;
  /** Set for a list that can be filtered, sorted and paged. */
  table?: Table<unknown>;
}

/** One for every field of `T`, so that a field added to the model does not compile until it is described. */
export type FieldSpecs<T> = Record<KeysOf<T>, FieldSpec>;

export const one = (type: FieldSpec['type'], description: string): FieldSpec => ({ type, description });
export const many = (type: FieldSpec['type'], description: string): FieldSpec => ({ type, description, list: true });
export const float = (description: string) => one('Float', description);
export const int = (description: string) => one('Int', description);
export const text = (description: string) => one('String', description);
export const flag = (description: string) => one('Boolean', description);
export const maybe = (spec: FieldSpec): FieldSpec => ({ ...spec, nullable: true });

export function rows<T>(table: Table<T>, description: string): FieldSpec {
  return { ...many(table.type, description), table: table as Table<unknown> };
}

interface Condition {
  field: string;
  equals?: FieldValue;
  above?: number | null;
  below?: number | null;
}

export interface Slice {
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

function select(all: Values[], key: string, { ids, where, orderBy, descending, ...page }: Selection): Values[] {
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

function fieldOf(
  { type, description, nullable = false, list, table }: FieldSpec,
  name: string,
): ObjectFieldThunk<Types, Values> {
  if (!list) return (t) => t.field({ type, description, nullable, resolve: (parent) => parent[name] as never });
  const all = (parent: Values) => (parent[name] ?? []) as Values[];
  if (!table) return (t) => t.field({ type: [type], description, resolve: all });
  return (t) =>
    t.field({
      type: [type],
      description,
      args: table.args,
      resolve: (parent, args) => select(all(parent), table.key, args),
    });
}

export function recordType<T>(name: string, description: string, specs: FieldSpecs<T>): ObjectRef<Types, T> {
  const type = builder.objectRef<Values>(name).implement({ description });
  for (const [field, spec] of Object.entries<FieldSpec>(specs)) builder.objectField(type, field, fieldOf(spec, field));
  return type as unknown as ObjectRef<Types, T>;
}

function selectionArgs(name: string, key: string, specs: Record<string, FieldSpec>) {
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

export interface Table<T> {
  type: ObjectRef<Types, T>;
  key: string;
  args: ReturnType<typeof selectionArgs>;
}

/** A record whose lists can be filtered, sorted and paged. Its first field identifies it. */
export function tableType<T>(name: string, description: string, specs: FieldSpecs<T>): Table<T> {
  const [key] = Object.keys(specs);
  return { type: recordType<T>(name, description, specs), key, args: selectionArgs(name, key, specs) };
}
