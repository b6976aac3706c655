import { anyChangeButRuns } from '../api/changes.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { MoreFragment, useWholeList } from '../api/pages.ts';
import { elementKey, elementRef } from '../lib/elements.ts';

const OpenThreads = graphql(
  `
    query OpenThreads($id: ID!, $after: String) {
      scenario(id: $id) {
        annotations(first: 500, after: $after, filter: { resolved: false }) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            element {
              kind
              id
            }
            laterElementIds
            run {
              id
            }
          }
        }
      }
    }
  `,
  [MoreFragment],
);
const pickThreads = ({ scenario }: ResultOf<typeof OpenThreads>) => scenario?.annotations;
export type OpenThread = NonNullable<ReturnType<typeof pickThreads>>['nodes'][number];

const NONE: readonly OpenThread[] = [];

export function useOpenThreads(scenarioId: string): readonly OpenThread[] {
  const { data } = useWholeList(OpenThreads, { id: scenarioId }, pickThreads, anyChangeButRuns);
  return data?.length ? data : NONE;
}

/** How many of the threads each element has, by its key. */
export function countPins(threads: readonly OpenThread[]): Map<string, number> {
  const pinned = threads.flatMap(({ element, laterElementIds }) => {
    const ref = elementRef(element);
    return ref ? [ref.id, ...laterElementIds].map((id) => ({ ...ref, id })) : [];
  });
  return new Map([...Map.groupBy(pinned, elementKey)].map(([key, own]) => [key, own.length]));
}
