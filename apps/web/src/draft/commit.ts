import { graphql } from '../api/graphql.ts';
import { RefusalFragment } from '../api/mutations.ts';
import { ConflictsFragment } from '../history/use-conflicts.ts';

export const Commit = graphql(
  `
    mutation Commit($input: CommitInput!) {
      result: commit(input: $input) {
        __typename
        ... on Version {
          number
        }
        ...Conflicts
        ...Refusal
      }
    }
  `,
  [ConflictsFragment, RefusalFragment],
);
