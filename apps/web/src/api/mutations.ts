import { notifications } from '@mantine/notifications';
import type { TadaDocumentNode } from 'gql.tada';
import { useState } from 'react';
import { refresh, refreshRuns } from './changes.ts';
import { uncachedClient } from './client.ts';
import { explain } from './explain.ts';
import { graphql } from './graphql.ts';
import { savedEarlier, withKey } from './repeats.ts';

export { newIdempotencyKey } from './repeats.ts';

export const RefusalFragment = graphql(`
  fragment Refusal on Error {
    message
  }
`);

interface Payload {
  __typename: string;
}
type Accepted<Result> = Exclude<Result, { __typename: `${string}Error` }>;
type Mutation<Result, Input> = TadaDocumentNode<{ result: Result }, { input: Input }>;

/** Throws the message of a typed error. */
export function accepted<Result extends Payload>(result: Result): Accepted<Result> {
  if (result.__typename.endsWith('Error') && 'message' in result) throw new Error(String(result.message));
  return result as Accepted<Result>;
}

/** Runs a mutation whose field is aliased `result`, and returns that, be it a typed error. It is safe to try again. */
export async function send<Result extends Payload, Input>(
  mutation: Mutation<Result, Input>,
  input: NoInfer<Input>,
): Promise<Result> {
  const result = await withKey(mutation, input, async (keyed) => {
    const { data, error } = await uncachedClient.mutation(mutation, { input: keyed });
    if (error || !data) throw new Error(error && explain(error));
    return data.result;
  });
  if (result.__typename === 'Run') refreshRuns();
  else refresh();
  if (result.__typename !== 'InvalidInputError') return result;
  return ((await savedEarlier(input)) as Result | undefined) ?? result;
}

/** As `send`, but a typed error is thrown. */
export async function mutate<Result extends Payload, Input>(mutation: Mutation<Result, Input>, input: NoInfer<Input>) {
  return accepted(await send(mutation, input));
}

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export function report(error: unknown): void {
  notifications.show({ color: 'red', message: messageOf(error), autoClose: 12_000 });
}

/** For a form: runs its action, and tells whether that is under way or why it failed. */
export function useAction<Args extends unknown[]>(action: (...args: Args) => Promise<unknown>) {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  function run(...args: Args): void {
    if (state.busy) return;
    setState({ busy: true });
    action(...args).then(
      () => setState({ busy: false }),
      (error: unknown) => setState({ busy: false, error: messageOf(error) }),
    );
  }
  return { ...state, run };
}
