import type { InputFieldMap } from '@pothos/core';
import { withIdempotencyKey } from '@stackelgrid/store';
import type { Operation } from './operation.ts';

const DESCRIPTION =
  'Any text, new for each change. Sent again within a day with the same token, the request takes effect once and gives its first answer.';

/** Gives a mutation an `idempotencyKey`. One that makes a version has its own, which the version keeps for ever. */
export function repeatable<Result, Fields extends InputFieldMap>(
  name: string,
  operation: Operation<Result, Fields>,
): Operation<Result, Fields> {
  let hasOwnKey = false;
  return {
    ...operation,
    input(t) {
      const fields = operation.input(t);
      hasOwnKey = 'idempotencyKey' in fields;
      return hasOwnKey ? fields : { ...fields, idempotencyKey: t.string({ description: DESCRIPTION }) };
    },
    resolve(caller, input) {
      const { idempotencyKey: key, ...request } = input as typeof input & { idempotencyKey?: string };
      if (hasOwnKey || key === undefined) return operation.resolve(caller, input);
      return operation.resolve(withIdempotencyKey(caller, key, [name, request]), request as typeof input);
    },
  };
}
