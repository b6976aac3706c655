import { graphql } from '../api/graphql.ts';
import { RefusalFragment, send } from '../api/mutations.ts';
import { ConflictsFragment, type Resolved } from '../history/use-conflicts.ts';
import { useScenario } from '../scenario/scenario.ts';
import { commitInput, type Proposal } from './proposal.ts';

const Commit = graphql(
  `
    mutation Commit($input: CommitInput!) {
      result: commit(input: $input) {
        __typename
        ... on Version {
          number
          message
        }
        ...Conflicts
        ...Refusal
      }
    }
  `,
  [ConflictsFragment, RefusalFragment],
);

/** Commits to the open branch. */
export function useCommit() {
  const { id: scenarioId, branch } = useScenario();
  return (proposal: Proposal, more: Resolved & { message: string }) =>
    send(Commit, { scenarioId, ...commitInput(proposal, branch), ...more });
}
