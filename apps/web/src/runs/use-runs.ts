import { graphql, type ResultOf } from '../api/graphql.ts';
import { MoreFragment, usePages } from '../api/pages.ts';
import { RunBriefFragment } from './run-brief.tsx';

const RunsQuery = graphql(
  `
    query Runs($id: ID!, $after: String) {
      scenario(id: $id) {
        runs(first: 50, after: $after) {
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
export const useRuns = (scenarioId: string) => usePages(RunsQuery, { id: scenarioId }, pickRuns);
