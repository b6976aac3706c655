import type { InputFieldBuilder, InputFieldMap, InputShapeFromFields, ObjectRef } from '@pothos/core';
import type { Caller } from '@stackelgrid/store';
import { LIMITS } from '../limits/limits.ts';
import { builder, type Types } from './builder.ts';
import { ConflictErrorType, ERROR_TYPES, Refusal } from './errors.ts';
import { given } from './helpers.ts';
import { repeatable } from './repeatable.ts';

export type InputBuilder = InputFieldBuilder<Types, 'InputObject'>;
export type InputOf<Fields extends InputFieldMap> = ReturnType<typeof given<InputShapeFromFields<Fields>>>;

export interface Operation<Result, Fields extends InputFieldMap> {
  description: string;
  type: ObjectRef<Types, Result>;
  canConflict?: boolean;
  readsFile?: boolean;
  input: (t: InputBuilder) => Fields;
  resolve: (caller: Caller, input: InputOf<Fields>) => Promise<NoInfer<Result>>;
}

/** What any of them is taken to cost, in the units of `limits/measure.ts`. */
const COST = 5000;
/** Reading a file can take seconds, so a request has room for only one. */
const FILE_COST = LIMITS.cost / 2 + COST;

/** One `input`, and a union of the result and the errors. `guardResolvers` turns a thrown refusal into its member. */
function fieldOf<Result, Fields extends InputFieldMap>(name: string, operation: Operation<Result, Fields>) {
  const { description, type, canConflict, readsFile } = operation;
  const title = name[0].toUpperCase() + name.slice(1);
  const input = builder.inputRef<object>(`${title}Input`).implement({
    description: `The input of \`${name}\`.`,
    fields: (t) => operation.input(t),
  });
  const payload = builder.unionType(`${title}Payload`, {
    description: `What \`${name}\` returns.`,
    types: [type, ...(canConflict ? [ConflictErrorType] : []), ...ERROR_TYPES] as ObjectRef<Types, unknown>[],
    resolveType: (value) => (value instanceof Refusal ? value.typeName : type.name),
  });
  return {
    type: payload,
    description,
    args: builder.args((t) => ({ input: t.field({ type: input, required: true, description: 'What to do.' }) })),
    extensions: { cost: readsFile ? FILE_COST : COST, returnsRefusals: true },
    resolve: (_: unknown, args: { input: object }, { caller }: { caller: Caller }) =>
      operation.resolve(caller, given(args.input) as InputOf<Fields>),
  };
}

export function mutation<Result, Fields extends InputFieldMap>(
  name: string,
  operation: Operation<Result, Fields>,
): void {
  builder.mutationField(name, (t) => t.field(fieldOf(name, repeatable(name, operation))));
}

/** A query in the manner of a mutation: it can be refused, and saves nothing. */
export function preview<Result, Fields extends InputFieldMap>(
  name: string,
  operation: Operation<Result, Fields>,
): void {
  builder.queryField(name, (t) => t.field(fieldOf(name, operation)));
}

export const requiredId = (t: InputBuilder, description: string) => t.id({ required: true, description });
export const requiredText = (t: InputBuilder, description: string) => t.string({ required: true, description });

/** A query for one object by its id. */
export function lookup<Row>(
  name: string,
  type: ObjectRef<Types, Row>,
  find: (caller: Caller, id: string) => Promise<Row | null>,
): void {
  builder.queryField(name, (t) =>
    t.field({
      type: type as ObjectRef<Types, unknown>,
      nullable: true,
      description: `The ${name} with this id, if the caller may see it.`,
      args: { id: t.arg.id({ required: true, description: `The ${name}'s id.` }) },
      resolve: (_, { id }, { caller }) => find(caller, id),
    }),
  );
}
