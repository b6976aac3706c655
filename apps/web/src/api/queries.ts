import type { TadaDocumentNode } from 'gql.tada';
import { useEffect, useRef, useState } from 'react';
import { useQuery, useSubscription, type AnyVariables, type RequestPolicy, type UseQueryArgs } from 'urql';
import { useObservable } from '../lib/observable.ts';
import { explain, refresh, revision, uncachedClient } from './client.ts';

export interface Fetched<Data> {
  /** The last answer. It stays while a newer one is on its way, or has failed. */
  data: Data | undefined;
  error: string | undefined;
}

const RETRY_MS = 3000;

function useKeptQuery<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: Variables | null,
  requestPolicy: RequestPolicy,
): Fetched<Data> & { asking: boolean } {
  const args = { query, variables, requestPolicy, pause: variables === null } as UseQueryArgs<Variables, Data>;
  const [{ data, error, fetching, stale }, reexecute] = useQuery(args);
  const [kept, keep] = useState(data);
  if (data != null && data !== kept) keep(data);

  const current = useObservable(revision);
  const answered = useRef(current);
  const mayAskAgain = variables !== null && !fetching && !stale && (requestPolicy !== 'cache-first' || !!error);
  useEffect(() => {
    // A request made while the same one is in flight would share its outdated answer.
    if (!mayAskAgain || answered.current === current) return;
    answered.current = current;
    reexecute({ requestPolicy: 'network-only' });
  }, [mayAskAgain, current, reexecute]);
  return { data: data ?? kept, error: error && explain(error), asking: fetching || stale };
}

/** For what can change: it is asked again after every change. `null` variables pause it. */
export function useLiveQuery<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
) {
  return useKeptQuery(query, variables, 'cache-and-network');
}

/** For what never changes, such as a version's network. It is asked once. */
export function useFixedQuery<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
) {
  return useKeptQuery(query, variables, 'cache-first');
}

export async function ask<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  const { data, error } = await uncachedClient.query(query, variables);
  if (error || !data) throw new Error(error && explain(error));
  return data;
}

/** Subscribes, and does so again if the server ends the subscription with an error. */
export function useEvents<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
  onEvent?: (event: Data) => void,
): Data | undefined {
  const args = { query, variables, pause: variables === null } as UseQueryArgs<Variables, Data>;
  const [{ data, error }, resubscribe] = useSubscription(args);
  const handler = useRef(onEvent);
  useEffect(() => void (handler.current = onEvent));
  useEffect(() => void (data && handler.current?.(data)), [data]);
  useEffect(() => {
    if (!error) return;
    const timer = setTimeout(() => {
      resubscribe();
      refresh();
    }, RETRY_MS);
    return () => clearTimeout(timer);
  }, [error, resubscribe]);
  return data;
}
