import type { TadaDocumentNode } from 'gql.tada';
import { useEffect, useRef, useState } from 'react';
import { useQuery, type AnyVariables, type UseQueryArgs } from 'urql';
import { anyChange, type Revision } from './changes.ts';
import { uncachedClient } from './client.ts';
import { explain } from './explain.ts';

export interface Fetched<Data> {
  /** The last answer. It stays while a newer one is on its way, or has failed. */
  data: Data | undefined;
  error: string | undefined;
}

/** Small answers only. One that says nothing new must not render the page again. */
export const isSameAnswer = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

function useKeptQuery<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: Variables | null,
  revision: Revision,
  isFinal?: (data: Data) => boolean,
): Fetched<Data> & { asking: boolean } {
  const requestPolicy = isFinal ? 'cache-first' : 'cache-and-network';
  const args = { query, variables, requestPolicy, pause: variables === null } as UseQueryArgs<Variables, Data>;
  const [{ data, error, fetching, stale }, reexecute] = useQuery(args);
  const [kept, keep] = useState(data);
  const isNew = data != null && (isFinal ? data !== kept : !isSameAnswer(data, kept));
  if (isNew) keep(data);

  const asking = fetching || stale;
  const mayChange = variables !== null && (!isFinal || !!error || (data != null && !isFinal(data)));
  const answered = useRef(isFinal ? -1 : revision.get());
  useEffect(() => {
    // A request made while the same one is in flight would share its outdated answer.
    if (!mayChange || asking) return;
    function catchUp(): void {
      if (answered.current === revision.get()) return;
      answered.current = revision.get();
      reexecute({ requestPolicy: 'network-only' });
    }
    catchUp();
    return revision.subscribe(catchUp);
  }, [mayChange, asking, revision, reexecute]);
  return { data: isNew ? data : kept, error: error && explain(error), asking };
}

/** For what can change: it is asked again after every change. `null` variables pause it. */
export function useLiveQuery<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
  revision = anyChange,
) {
  return useKeptQuery(query, variables, revision);
}

/** For what never changes once it exists, such as a version's network. It is asked until its answer is final. */
export function useFixedQuery<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
  isFinal: (data: NoInfer<Data>) => boolean = () => true,
) {
  return useKeptQuery(query, variables, anyChange, isFinal);
}

export async function ask<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  const { data, error } = await uncachedClient.query(query, variables);
  if (error || !data) throw new Error(error && explain(error));
  return data;
}
