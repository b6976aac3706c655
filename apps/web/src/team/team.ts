import type { ResultOf } from '../api/graphql.ts';
import type { TeamFragment } from '../api/page-queries.ts';
import { requiredContext } from '../lib/context.ts';

export type Team = ResultOf<typeof TeamFragment>;
export type Role = Team['viewerRole'];

export const [TeamContext, useTeam] = requiredContext<Team>('team');

/** Where the browser remembers the team that was open last. */
export const LAST_TEAM = 'team';
