'use client';

import { Button } from '@mantine/core';
import { useRouter } from 'next/navigation';
import { useEffect } from 'react';
import { routes } from '../lib/routes.ts';
import { recall } from '../lib/storage.ts';
import { Frame } from '../shell/frame.tsx';
import { useViewer } from '../shell/viewer.tsx';
import { useDialog } from '../ui/form-dialog.tsx';
import { Empty, Loading } from '../ui/layout.tsx';
import { NewTeamDialog } from './new-team-dialog.tsx';
import { LAST_TEAM } from './team.ts';

/** Goes on to the team that was open last. */
export function StartPage() {
  const { teams } = useViewer();
  const router = useRouter();
  const { dialog, open } = useDialog();
  const teamId = (teams.find(({ id }) => id === recall(LAST_TEAM)) ?? teams.at(0))?.id;
  useEffect(() => void (teamId && router.replace(routes.team(teamId))), [teamId, router]);
  const create = <Button onClick={() => open((close) => <NewTeamDialog onClose={close} />)}>Create a team</Button>;
  return (
    <Frame>
      {teamId ? (
        <Loading />
      ) : (
        <Empty title="You are not in a team" action={create}>
          Scenarios belong to teams. Create one, or ask a colleague for an invitation link.
        </Empty>
      )}
      {dialog}
    </Frame>
  );
}
