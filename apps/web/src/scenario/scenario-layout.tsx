'use client';

import { Box, Button, Group } from '@mantine/core';
import { ChartLine, GitCommitVertical, MessageSquare, Play, ScrollText, Waypoints } from 'lucide-react';
import { useParams, useSelectedLayoutSegment } from 'next/navigation';
import { useMemo, type ReactNode } from 'react';
import { graphql } from '../api/graphql.ts';
import { useEvents, useLiveQuery } from '../api/queries.ts';
import { MAIN_BRANCH, routes } from '../lib/routes.ts';
import { useParam } from '../lib/url-state.ts';
import { RunDialog } from '../runs/run-dialog.tsx';
import { Frame, type Tab } from '../shell/frame.tsx';
import { useTeamChanges, useViewer } from '../shell/viewer.tsx';
import { TeamContext } from '../team/team.ts';
import { NotFound, Pending } from '../ui/fetched.tsx';
import { Pill } from '../ui/notice.tsx';
import { Avatar, PersonFragment } from '../ui/person.tsx';
import { countPins, ScenarioContext, ScenarioQuery, type OpenScenario } from './scenario.ts';

const PresenceChanged = graphql(
  `
    subscription PresenceChanged($scenarioId: ID!) {
      presenceChanged(scenarioId: $scenarioId) {
        ...Person
      }
    }
  `,
  [PersonFragment],
);

const MOST_FACES = 4;

function Presence({ scenarioId }: { scenarioId: string }) {
  const viewer = useViewer();
  const others = useEvents(PresenceChanged, { scenarioId })?.presenceChanged.filter(({ id }) => id !== viewer.id) ?? [];
  return (
    <Group gap={2} mx={6} wrap="nowrap" role="group" aria-label="Also here">
      {others.slice(0, MOST_FACES).map((person) => (
        <Avatar key={person.id} person={person} />
      ))}
      {others.length > MOST_FACES && <Pill tone="neutral">+{others.length - MOST_FACES}</Pill>}
    </Group>
  );
}

function tabsOf({ id, branchParams, openThreads }: OpenScenario, page: string | null): Tab[] {
  const tab = (name: 'runs' | 'discussion' | 'history' | 'audit', ...also: string[]) => ({
    href: routes.scenario(id, name, branchParams),
    current: page === name || also.includes(page ?? ''),
  });
  return [
    {
      title: 'Network',
      icon: Waypoints,
      href: routes.network(id, branchParams),
      current: page === null || page === 'setup',
    },
    { title: 'Runs', icon: ChartLine, ...tab('runs', 'compare') },
    { title: 'Discussion', icon: MessageSquare, ...tab('discussion'), count: openThreads.totalCount },
    { title: 'History', icon: GitCommitVertical, ...tab('history', 'diff') },
    { title: 'Audit', icon: ScrollText, ...tab('audit') },
  ];
}

function useOpenScenario() {
  const { scenarioId: id } = useParams<{ scenarioId: string }>();
  const [branchName] = useParam('branch');
  const { data, error, asking } = useLiveQuery(ScenarioQuery, { id });
  const scenario = useMemo((): OpenScenario | null | undefined => {
    const stored = data?.scenario;
    const branch = stored?.branches.nodes.find(({ name }) => name === (branchName ?? MAIN_BRANCH));
    if (!stored || !branch) return data && null;
    return {
      ...stored,
      branches: stored.branches.nodes,
      tags: stored.tags.nodes,
      branch,
      branchParams: { branch: branch.name === MAIN_BRANCH ? null : branch.name },
      canEdit: stored.team.viewerRole !== 'VIEWER' && !stored.archivedAt,
      pins: countPins(stored.openThreads.nodes),
    };
  }, [data, branchName]);
  // A branch that was made a moment ago is in the answer that is on its way.
  return {
    scenario: scenario ?? (asking ? undefined : scenario),
    error,
    missing: data?.scenario ? 'branch' : 'scenario',
  };
}

export function ScenarioLayout({ children }: { children: ReactNode }) {
  const { scenario, error, missing } = useOpenScenario();
  const page = useSelectedLayoutSegment();
  const [dialog, setDialog] = useParam('dialog');
  useTeamChanges(scenario?.team.id);
  if (!scenario) return <Frame>{scenario === null ? <NotFound what={missing} /> : <Pending error={error} />}</Frame>;
  const { id, name, team, canEdit, archivedAt, branchParams } = scenario;
  return (
    <TeamContext value={team}>
      <ScenarioContext value={scenario}>
        <Frame
          crumbs={[
            { title: team.name, href: routes.team(team.id) },
            { title: name, href: routes.network(id, branchParams) },
          ]}
          tabs={tabsOf(scenario, page)}
          status={
            <>
              {archivedAt && <Pill tone="neutral">Archived</Pill>}
              <Presence scenarioId={id} />
            </>
          }
          actions={
            canEdit && (
              <Button mb={6} px={10} aria-label="New run" onClick={() => setDialog('run')}>
                <Play size={13} />
                <Box component="span" ml={8} visibleFrom="xs">
                  New run
                </Box>
              </Button>
            )
          }
        >
          {children}
        </Frame>
        {canEdit && dialog === 'run' && <RunDialog onClose={() => setDialog(null)} />}
      </ScenarioContext>
    </TeamContext>
  );
}
