'use client';

import { LayoutList, ScrollText, Users } from 'lucide-react';
import { useParams, useSelectedLayoutSegment } from 'next/navigation';
import { useEffect, type ReactNode } from 'react';
import { TeamQuery } from '../api/page-queries.ts';
import { useLiveQuery } from '../api/queries.ts';
import { routes } from '../lib/routes.ts';
import { store } from '../lib/storage.ts';
import { Frame } from '../shell/frame.tsx';
import { useTeamChanges } from '../shell/viewer.tsx';
import { NotFound, Pending } from '../ui/fetched.tsx';
import { LAST_TEAM, TeamContext } from './team.ts';

export function TeamLayout({ children }: { children: ReactNode }) {
  const { teamId: id } = useParams<{ teamId: string }>();
  const page = useSelectedLayoutSegment();
  const { data, error } = useLiveQuery(TeamQuery, { id });
  const team = data?.team;
  useTeamChanges(team?.id);
  useEffect(() => void store(LAST_TEAM, id), [id]);
  if (!team) return <Frame>{data ? <NotFound what="team" /> : <Pending error={error} />}</Frame>;
  return (
    <TeamContext value={team}>
      <Frame
        crumbs={[{ title: team.name, href: routes.team(id) }]}
        tabs={[
          { title: 'Scenarios', icon: LayoutList, href: routes.team(id), current: page === null },
          {
            title: 'Members',
            icon: Users,
            href: routes.team(id, 'members'),
            current: page === 'members',
            count: team.members.length,
          },
          { title: 'Audit log', icon: ScrollText, href: routes.team(id, 'audit'), current: page === 'audit' },
        ]}
      >
        {children}
      </Frame>
    </TeamContext>
  );
}
