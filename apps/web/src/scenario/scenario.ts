import { graphql, type ResultOf } from '../api/graphql.ts';
import { requiredContext } from '../lib/context.ts';
import { elementKey, elementRef } from '../lib/elements.ts';
import { TeamFragment } from '../team/team.ts';

export const VersionBriefFragment = graphql(`
  fragment VersionBrief on Version {
    id
    number
    message
    createdAt
    author {
      id
      name
    }
  }
`);
export type VersionBrief = ResultOf<typeof VersionBriefFragment>;

export const ScenarioQuery = graphql(
  `
    query Scenario($id: ID!) {
      scenario(id: $id) {
        id
        name
        archivedAt
        importWarnings
        team {
          ...TeamAccess
        }
        branches(first: 500) {
          nodes {
            name
            head {
              ...VersionBrief
            }
          }
        }
        tags(first: 500) {
          nodes {
            name
            version {
              number
            }
          }
        }
        openThreads: annotations(first: 500, filter: { resolved: false }) {
          totalCount
          nodes {
            element {
              kind
              id
            }
            run {
              id
            }
          }
        }
      }
    }
  `,
  [TeamFragment, VersionBriefFragment],
);

type Stored = NonNullable<ResultOf<typeof ScenarioQuery>['scenario']>;

export interface OpenScenario extends Omit<Stored, 'branches' | 'tags'> {
  branches: Stored['branches']['nodes'];
  tags: Stored['tags']['nodes'];
  /** The branch that the address names, else the main one. */
  branch: Stored['branches']['nodes'][number];
  /** Keeps a link on that branch. */
  branchParams: { branch: string | null };
  canEdit: boolean;
  pins: ReadonlyMap<string, number>;
}

/** How many of the threads each element has, by its key. */
export function countPins(threads: Stored['openThreads']['nodes']): Map<string, number> {
  const pinned = threads.flatMap(({ element }) => elementRef(element) ?? []);
  return new Map([...Map.groupBy(pinned, elementKey)].map(([key, own]) => [key, own.length]));
}

export const [ScenarioContext, useScenario] = requiredContext<OpenScenario>('scenario');
