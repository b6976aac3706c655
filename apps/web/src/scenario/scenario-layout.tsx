'use client';

import { Box, Button } from '@mantine/core';
import { ChartLine, GitCommitVertical, MessageSquare, Play, ScrollText, Waypoints } from 'lucide-react';
import { useParams, useSelectedLayoutSegment } from 'next/navigation';
import { useMemo, type ReactNode } from 'react';
import { anyChangeButRuns } from '../api/changes.ts';
import { ScenarioQuery } from '../api/page-queries.ts';
import { useLiveQuery } from '../api/queries.ts';
import { countPins, useOpenThreads } from '../discussion/pins.ts';
import { StrandedDrafts } from '../draft/stranded-drafts.tsx';
import { MAIN_BRANCH, onBranch, routes } from '../lib/routes.ts';
import { useParam } from '../lib/url-state.ts';
import { RunDialog } from '../runs/run-dialog.tsx';
import { Frame, type Tab } from '../shell/frame.tsx';
import { useTeamChanges } from '../shell/viewer.tsx';
import { TeamContext } from '../team/team.ts';
import { NotFound, NotInScenario, Pending } from '../ui/fetched.tsx';
import { Pill } from '../ui/notice.tsx';
import { Presence } from './presence.tsx';
import { ScenarioContext, type OpenScenario } from './scenario.ts';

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
    { title: 'Discussion', icon: MessageSquare, ...tab('discussion'), count: openThreads.length },
    { title: 'History', icon: GitCommitVertical, ...tab('history', 'diff') },
    { title: 'Audit', icon: ScrollText, ...tab('audit') },
  ];
}

function useOpenScenario() {
  const { scenarioId: id } = useParams<{ scenarioId: string }>();
  const [branchName] = useParam('branch');
  const { data, error, asking } = useLiveQuery(
    ScenarioQuery,
    { id, branch: branchName ?? MAIN_BRANCH },
    anyChangeButRuns,
  );
  const openThreads = useOpenThreads(id);
  const scenario = useMemo((): OpenScenario | null | undefined => {
    const stored = data?.scenario;
    if (!stored?.branch) return data && null;
    return {
      ...stored,
      branch: stored.branch,
      branchParams: onBranch(stored.branch.name),
      canEdit: stored.team.viewerRole !== 'VIEWER' && !stored.archivedAt,
      openThreads,
      pins: countPins(openThreads),
    };
  }, [data, openThreads]);
  // A branch that was made a moment ago is in the answer that is on its way.
  return {
    scenario: scenario ?? (asking ? undefined : scenario),
    id,
    error,
    lacksBranch: !!data?.scenario,
  };
}

export function ScenarioLayout({ children }: { children: ReactNode }) {
  const { id, scenario, error, lacksBranch } = useOpenScenario();
  const page = useSelectedLayoutSegment();
  const [dialog, setDialog] = useParam('dialog');
  useTeamChanges(scenario?.team.id);
  if (scenario === undefined)
    return (
      <Frame>
        <Pending error={error} />
      </Frame>
    );
  if (scenario === null)
    return (
      <Frame>
        {lacksBranch && <StrandedDrafts scenarioId={id} />}
        {lacksBranch ? <NotInScenario what="branch" scenarioId={id} /> : <NotFound what="scenario" />}
      </Frame>
    );
  const { name, team, canEdit, archivedAt, branchParams } = scenario;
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
