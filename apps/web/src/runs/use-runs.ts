import { graphql, type ResultOf } from '../api/graphql.ts';
import { RunBriefFragment } from '../api/page-queries.ts';
import { MoreFragment, usePages, useWholeList } from '../api/pages.ts';

const RunsQuery = graphql(
  `
    query Runs($id: ID!, $first: Int!, $after: String) {
      scenario(id: $id) {
        runs(first: $first, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            ...RunBrief
            createdAt
            isOutdated
            author {
              name
              email
            }
            version {
              number
              branchName
            }
          }
        }
      }
    }
  `,
  [MoreFragment, RunBriefFragment],
);
const pickRuns = ({ scenario }: ResultOf<typeof RunsQuery>) => scenario?.runs;

/** A scenario's runs, newest first. */
export const useRuns = (scenarioId: string) => usePages(RunsQuery, { id: scenarioId, first: 50 }, pickRuns);

export const useAllRuns = (scenarioId: string) => useWholeList(RunsQuery, { id: scenarioId, first: 500 }, pickRuns);
