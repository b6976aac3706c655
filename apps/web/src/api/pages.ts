import type { TadaDocumentNode } from 'gql.tada';
import { useEffect, useState } from 'react';
import { useObservable } from '../lib/observable.ts';
import { anyChange } from './changes.ts';
import { graphql } from './graphql.ts';
import { ask, isSameAnswer, type Fetched } from './queries.ts';

export const MoreFragment = graphql(`
  fragment More on PageInfo {
    hasNextPage
    endCursor
  }
`);

interface Connection<Node> {
  nodes: Node[];
  totalCount: number;
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

export interface Pages<Node> extends Fetched<Connection<Node>> {
  showMore(): void;
}

/**
 * A live list that grows by pages. Every change reads the pages anew from the top, so none has a gap or a repeat.
 * `pick` must be the same function at every render.
 */
export function usePages<Data, Variables extends { after?: string | null }, Node>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  pick: (data: Data) => Connection<Node> | undefined,
  { firstPages = 1, revision = anyChange } = {},
): Pages<Node> {
  const [pageCount, setPageCount] = useState(firstPages);
  const [fetched, setFetched] = useState<Fetched<Connection<Node>>>({ data: undefined, error: undefined });
  const wanted = JSON.stringify([variables, pageCount, useObservable(revision)]);
  const [answered, setAnswered] = useState('');
  const [asking, setAsking] = useState(false);

  useEffect(() => {
    if (asking || answered === wanted) return;
    async function readPages(): Promise<Connection<Node>> {
      let all: Connection<Node> = { nodes: [], totalCount: 0, pageInfo: { hasNextPage: true, endCursor: null } };
      for (let number = 0; number < pageCount && all.pageInfo.hasNextPage; number++) {
        const page = pick(await ask(query, { ...variables, after: all.pageInfo.endCursor }));
        if (!page) throw new Error('This no longer exists, or you no longer have access to it.');
        all = { ...page, nodes: [...all.nodes, ...page.nodes] };
      }
      return all;
    }
    setAsking(true);
    void readPages()
      .then((data) =>
        setFetched((last) => ({ data: isSameAnswer(data, last.data) ? last.data : data, error: undefined })),
      )
      .catch(({ message }: Error) => setFetched(({ data }) => ({ data, error: message })))
      .finally(() => {
        setAnswered(wanted);
        setAsking(false);
      });
  }, [asking, answered, wanted, query, variables, pageCount, pick]);

  return { ...fetched, showMore: () => setPageCount(pageCount + 1) };
}

/** Every node of a live list, however many pages that takes. */
export function useWholeList<Data, Variables extends { after?: string | null }, Node>(
  query: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  pick: (data: Data) => Connection<Node> | undefined,
  revision = anyChange,
): Fetched<Node[]> {
  const { data, error } = usePages(query, variables, pick, { firstPages: Infinity, revision });
  return { data: data?.nodes, error };
}
