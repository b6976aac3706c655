'use client';

import { Box, Checkbox, Group, Text, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { useRef } from 'react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { RunBriefFragment } from '../api/page-queries.ts';
import { MoreFragment, usePages } from '../api/pages.ts';
import { count } from '../lib/format.ts';
import { routes } from '../lib/routes.ts';
import { useParam, useTypedParam } from '../lib/url-state.ts';
import { RunFigure, RunStatus, runTitle } from '../runs/run-brief.tsx';
import { nameAndAddress } from '../team/names.ts';
import { useTeam } from '../team/team.ts';
import { TextLink } from '../ui/controls.tsx';
import { Paged } from '../ui/fetched.tsx';
import { Empty, ListRow, Muted, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';
import { ImportZone, NewScenarioMenu } from './new-scenario.tsx';

const ScenariosQuery = graphql(
  `
    query Scenarios($teamId: ID!, $search: String, $archived: Boolean!, $after: String) {
      team(id: $teamId) {
        scenarios(first: 30, after: $after, search: $search, archived: $archived) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            id
            name
            branch {
              head {
                message
                createdAt
                author {
                  name
                  email
                }
                network {
                  counts {
                    buses
                    generators
                    firms
                  }
                }
              }
            }
            latestRun {
              ...RunBrief
              isOutdated
            }
          }
        }
      }
    }
  `,
  [MoreFragment, RunBriefFragment],
);
const pickScenarios = ({ team }: ResultOf<typeof ScenariosQuery>) => team?.scenarios;
type Listed = NonNullable<ReturnType<typeof pickScenarios>>['nodes'][number];

function ScenarioRow({ scenario: { id, name, branch, latestRun: run } }: { scenario: Listed }) {
  const head = branch?.head;
  const counts = head?.network.counts;
  const latest = run && (
    <Box ta={{ base: 'left', sm: 'right' }}>
      <Group gap="xs" display="inline-flex">
        <RunFigure run={run} />
        <RunStatus run={run} />
      </Group>
      <Text component="div" size="xs" c="dimmed">
        <TextLink href={routes.run(id, run.id)} c="dimmed">
          {runTitle(run)}
          {run.isOutdated && ', on an earlier version'}
        </TextLink>
      </Text>
    </Box>
  );
  return (
    <ListRow after={latest ?? <Muted>No runs yet</Muted>}>
      <TextLink href={routes.network(id)} fw={600}>
        {name}
      </TextLink>
      {head && counts && (
        <Text size="xs" c="dimmed" lineClamp={2}>
          {count(counts.buses, 'bus', 'buses')}, {count(counts.generators, 'generator')}, {count(counts.firms, 'firm')}{' '}
          · {nameAndAddress(head.author)}, <Time at={head.createdAt} />: {head.message}
        </Text>
      )}
    </ListRow>
  );
}

export function HomePage() {
  const team = useTeam();
  const [search, setSearch] = useTypedParam('search');
  const [archived, setArchived] = useParam('archived');
  const scenarios = usePages(
    ScenariosQuery,
    { teamId: team.id, search: search || null, archived: !!archived },
    pickScenarios,
  );
  const chooser = useRef<() => void>(null);
  const canEdit = team.viewerRole !== 'VIEWER';
  const empty =
    search || archived ? (
      <Empty title="No scenario matches">Try other words, or look {archived ? 'outside' : 'in'} the archive.</Empty>
    ) : (
      <Empty title="No scenarios yet">
        {canEdit
          ? 'Start from an example with New scenario, or import a file below.'
          : 'An editor of this team can add the first.'}
      </Empty>
    );
  return (
    <Page width={1000}>
      <PageHeader title="Scenarios" actions={canEdit && <NewScenarioMenu onImport={() => chooser.current?.()} />} />
      <Group gap="md">
        <TextInput
          aria-label="Search scenarios"
          placeholder="Search scenarios"
          flex={1}
          leftSection={<Search size={15} />}
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        <Checkbox
          label="Archived"
          size="xs"
          checked={!!archived}
          onChange={({ target }) => setArchived(target.checked ? 'yes' : null)}
        />
      </Group>
      <Panel>
        <Paged pages={scenarios} empty={empty}>
          {(nodes) => nodes.map((scenario) => <ScenarioRow key={scenario.id} scenario={scenario} />)}
        </Paged>
      </Panel>
      {canEdit && <ImportZone chooser={chooser} />}
    </Page>
  );
}
