import type { TadaDocumentNode } from 'gql.tada';
import { useEffect, useEffectEvent, useState } from 'react';
import type { AnyVariables } from 'urql';
import { refresh } from './changes.ts';
import { client } from './client.ts';

const RETRY_MS = 3000;

/**
 * Subscribes, and does so again if the server ends the subscription with an error. `onEnd` is for any other end.
 * `null` variables pause it.
 */
export function useEvents<Data, Variables extends AnyVariables>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables> | null,
  onEvent: (event: Data) => void,
  onEnd?: () => void,
): void {
  const handle = useEffectEvent(onEvent);
  const [attempt, setAttempt] = useState(0);
  const given = JSON.stringify(variables);
  useEffect(() => {
    if (given === 'null') return;
    let retry: ReturnType<typeof setTimeout> | undefined;
    const events = client
      .subscription(query, JSON.parse(given) as Variables, { onEnd })
      .subscribe(({ data, error }) => {
        if (data) handle(data);
        if (!error) return;
        retry ??= setTimeout(() => {
          setAttempt(attempt + 1);
          refresh();
        }, RETRY_MS);
      });
    return () => {
      clearTimeout(retry);
      events.unsubscribe();
    };
  }, [query, given, onEnd, attempt]);
}
