import type { ObjectFieldThunk, ObjectRef, OutputType } from '@pothos/core';
import { builder, type Types } from './builder.ts';
import { select, selectionArgs } from './selection.ts';

// Plain data, such as elements and results, is described by a table of its fields and needs no resolvers.

type Values = Record<string, unknown>;
type KeysOf<T> = T extends unknown ? keyof T : never;

export interface FieldSpec {
  type: OutputType<Types>;
  description: string;
  /** Without it, an absent flag is false. */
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

function fieldOf(
  { type, description, nullable = false, list, table }: FieldSpec,
  name: string,
): ObjectFieldThunk<Types, Values> {
  if (type === 'Boolean' && !nullable)
    return (t) => t.boolean({ description, resolve: (parent) => (parent[name] ?? false) as boolean });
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
