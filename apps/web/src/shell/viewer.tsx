'use client';

import type { ReactNode } from 'react';
import { refresh } from '../api/client.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { useEvents, useLiveQuery } from '../api/queries.ts';
import { requiredContext } from '../lib/context.ts';
import { Pending } from '../ui/fetched.tsx';

const ViewerQuery = graphql(`
  query Viewer {
    viewer {
      id
      name
      email
      unreadCount
      teams {
        id
        name
        viewerRole
      }
    }
  }
`);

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
    }
  }
`);

const [ViewerContext, useViewer] = requiredContext<ResultOf<typeof ViewerQuery>['viewer']>('viewer');
export { useViewer };

export function WithViewer({ children }: { children: ReactNode }) {
  const { data, error } = useLiveQuery(ViewerQuery, {});
  useEvents(InboxChanged, data ? {} : null, refresh);
  return data ? <ViewerContext value={data.viewer}>{children}</ViewerContext> : <Pending error={error} />;
}

/** Keeps the page's live queries up to date with what colleagues do. Every change writes an audit event. */
export function useTeamChanges(teamId: string | undefined): void {
  useEvents(TeamChanged, teamId ? { teamId } : null, refresh);
}
