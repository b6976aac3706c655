'use client';

import { useEffect, useRef, useSyncExternalStore, type ReactNode } from 'react';
import { anyChangeButRuns, refresh, refreshRuns } from '../api/changes.ts';
import { distrustCache } from '../api/client.ts';
import { useEvents } from '../api/events.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { ViewerQuery } from '../api/page-queries.ts';
import { useLiveQuery } from '../api/queries.ts';
import { useOwnStorage } from '../auth/browser-storage.ts';
import { requiredContext } from '../lib/context.ts';
import { Pending } from '../ui/fetched.tsx';
import { Loading } from '../ui/layout.tsx';

const InboxChanged = graphql(`
  subscription InboxChanged {
    inboxChanged {
      unreadCount
      teams {
        id
        viewerRole
      }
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

type Standing = ResultOf<typeof InboxChanged>['inboxChanged'];

const fingerprint = ({ unreadCount, teams }: Standing) =>
  [unreadCount, ...teams.map(({ id, viewerRole }) => id + viewerRole)].join();

function ViewerProvider({ children }: { children: ReactNode }) {
  const { data, error } = useLiveQuery(ViewerQuery, {}, anyChangeButRuns);
  const viewer = data?.viewer;
  useOwnStorage(viewer?.id);
  useEvents(
    InboxChanged,
    viewer ? {} : null,
    ({ inboxChanged }) => viewer && fingerprint(inboxChanged) !== fingerprint(viewer) && refresh(),
    // The server ends it along with the login.
    refresh,
  );
  const knownTeams = useRef(viewer?.teams);
  useEffect(() => {
    if (knownTeams.current?.some(({ id }) => !viewer?.teams.some((team) => team.id === id))) distrustCache();
    knownTeams.current = viewer?.teams;
  }, [viewer]);
  return viewer ? <ViewerContext value={viewer}>{children}</ViewerContext> : <Pending error={error} />;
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
