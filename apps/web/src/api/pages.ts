import type { TadaDocumentNode } from 'gql.tada';
import { useEffect, useState } from 'react';
import { useObservable } from '../lib/observable.ts';
import { revision } from './client.ts';
import { graphql } from './graphql.ts';
import { ask, type Fetched } from './queries.ts';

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
): Pages<Node> {
  const [pageCount, setPageCount] = useState(1);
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
      .then((data) => setFetched({ data, error: undefined }))
      .catch(({ message }: Error) => setFetched(({ data }) => ({ data, error: message })))
      .finally(() => {
        setAnswered(wanted);
        setAsking(false);
      });
  }, [asking, answered, wanted, query, variables, pageCount, pick]);

  return { ...fetched, showMore: () => setPageCount(pageCount + 1) };
}
