import { graphql, type ResultOf } from '../api/graphql.ts';
import { VersionBriefFragment } from '../api/page-queries.ts';
import { MoreFragment, useWholeList } from '../api/pages.ts';
import { useScenario } from '../scenario/scenario.ts';

const BranchesQuery = graphql(
  `
    query Branches($id: ID!, $after: String) {
      scenario(id: $id) {
        branches(first: 500, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            id
            name
            head {
              ...VersionBrief
            }
          }
        }
      }
    }
  `,
  [MoreFragment, VersionBriefFragment],
);
const pickBranches = ({ scenario }: ResultOf<typeof BranchesQuery>) => scenario?.branches;

const TagsQuery = graphql(
  `
    query Tags($id: ID!, $after: String) {
      scenario(id: $id) {
        tags(first: 500, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            name
            version {
              number
            }
          }
        }
      }
    }
  `,
  [MoreFragment],
);
const pickTags = ({ scenario }: ResultOf<typeof TagsQuery>) => scenario?.tags;

/** `undefined` until they have come. */
export const useBranches = (scenarioId: string) => useWholeList(BranchesQuery, { id: scenarioId }, pickBranches).data;

/** All the scenario's branches and tags. Until they have come, the open branch is the only one. */
export function useReferences() {
  const { id, branch } = useScenario();
  return {
    branches: useBranches(id) ?? [branch],
    tags: useWholeList(TagsQuery, { id }, pickTags).data ?? [],
  };
}
export type References = ReturnType<typeof useReferences>;
