'use client';

import { useSyncExternalStore, type ReactNode } from 'react';
import { anyChangeButRuns, refresh, refreshRuns } from '../api/changes.ts';
import { useEvents } from '../api/events.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { ViewerQuery } from '../api/page-queries.ts';
import { useLiveQuery } from '../api/queries.ts';
import { requiredContext } from '../lib/context.ts';
import { Pending } from '../ui/fetched.tsx';
import { Loading } from '../ui/layout.tsx';

const InboxChanged = graphql(`
  subscription InboxChanged {
    inboxChanged {
      unreadCount
    }
  }
`);

const TeamChanged = graphql(`
  subscription TeamChanged($teamId: ID!) {
    auditEventAdded(teamId: $teamId) {
      id
      action
    }
  }
`);

const [ViewerContext, useViewer] = requiredContext<ResultOf<typeof ViewerQuery>['viewer']>('viewer');
export { useViewer };

function ViewerProvider({ children }: { children: ReactNode }) {
  const { data, error } = useLiveQuery(ViewerQuery, {}, anyChangeButRuns);
  useEvents(
    InboxChanged,
    data ? {} : null,
    ({ inboxChanged }) => inboxChanged.unreadCount !== data?.viewer.unreadCount && refresh(),
  );
  return data ? <ViewerContext value={data.viewer}>{children}</ViewerContext> : <Pending error={error} />;
}

const never = () => () => undefined;

/** The server renders no data, so what was preloaded must wait until its markup has been taken over. */
export function WithViewer({ children }: { children: ReactNode }) {
  const isHydrated = useSyncExternalStore(
    never,
    () => true,
    () => false,
  );
  return isHydrated ? <ViewerProvider>{children}</ViewerProvider> : <Loading />;
}

/** Keeps the page's live queries up to date with what colleagues do. Every change writes an audit event. */
export function useTeamChanges(teamId: string | undefined): void {
  useEvents(
    TeamChanged,
    teamId ? { teamId } : null,
    ({ auditEventAdded }) => (auditEventAdded.action.startsWith('RUN_') ? refreshRuns() : refresh()),
    // The server ends it along with the right to see the team.
    refresh,
  );
}
