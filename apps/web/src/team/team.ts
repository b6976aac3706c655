import { graphql, type ResultOf } from '../api/graphql.ts';
import { requiredContext } from '../lib/context.ts';
import { PersonFragment } from '../ui/person.tsx';

export const TeamFragment = graphql(
  `
    fragment TeamAccess on Team {
      id
      name
      viewerRole
      members {
        role
        joinedAt
        user {
          ...Person
        }
      }
    }
  `,
  [PersonFragment],
);
export type Team = ResultOf<typeof TeamFragment>;
export type Role = Team['viewerRole'];

export const [TeamContext, useTeam] = requiredContext<Team>('team');

/** Where the browser remembers the team that was open last. */
export const LAST_TEAM = 'team';
