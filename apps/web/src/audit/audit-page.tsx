'use client';

import { Button, Menu } from '@mantine/core';
import { Download, ShieldCheck } from 'lucide-react';
import { useParams } from 'next/navigation';
import { DownloadFragment } from '../api/files.ts';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { MoreFragment, usePages } from '../api/pages.ts';
import { ask } from '../api/queries.ts';
import { routes } from '../lib/routes.ts';
import { useTeam } from '../team/team.ts';
import { MenuButton, TextLink } from '../ui/controls.tsx';
import { DownloadItems } from '../ui/download-items.tsx';
import { Paged } from '../ui/fetched.tsx';
import { useDialog } from '../ui/form-dialog.tsx';
import { Empty, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { SimpleTable, Wrapped } from '../ui/simple-table.tsx';
import { Time } from '../ui/time.tsx';
import { AuditFilters, useAuditFilter } from './filters.tsx';
import { VerifyDialog } from './verify-dialog.tsx';

const EventsQuery = graphql(
  `
    query AuditEvents($id: ID!, $filter: AuditFilter, $after: String) {
      team(id: $id) {
        auditEvents(first: 50, after: $after, filter: $filter) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            sequence
            createdAt
            summary
            hash
            actor {
              name
              email
            }
            scenario {
              id
              name
            }
            version {
              number
            }
            run {
              id
            }
            annotation {
              id
              thread {
                id
              }
            }
          }
        }
      }
    }
  `,
  [MoreFragment],
);
const pickEvents = ({ team }: ResultOf<typeof EventsQuery>) => team?.auditEvents;
type Event = NonNullable<ReturnType<typeof pickEvents>>['nodes'][number];

const AuditFile = graphql(
  `
    query AuditFile($id: ID!, $format: AuditFormat!, $filter: AuditFilter) {
      team(id: $id) {
        auditDownload(format: $format, filter: $filter) {
          ...File
        }
      }
    }
  `,
  [DownloadFragment],
);

const FORMATS = { CSV: 'Table (.csv)', JSONL: 'JSON Lines (.jsonl)' };

function Where({ event: { scenario, run, annotation, version }, named }: { event: Event; named: boolean }) {
  if (!scenario) return null;
  const { id, name } = scenario;
  const [title, href] = annotation
    ? ['Thread', routes.scenario(id, 'discussion', { thread: (annotation.thread ?? annotation).id })]
    : run
      ? ['Run', routes.run(id, run.id)]
      : version
        ? [`Version ${version.number}`, routes.scenario(id, 'diff', { to: version.number })]
        : ['Scenario', routes.network(id)];
  return <TextLink href={href}>{named ? <Wrapped widest={20}>{name}</Wrapped> : title}</TextLink>;
}

/** The team's log, or within a scenario that scenario's part of it. */
export function AuditPage() {
  const { id } = useTeam();
  const { scenarioId } = useParams<{ scenarioId?: string }>();
  const filter = { ...useAuditFilter(), scenarioId };
  const events = usePages(EventsQuery, { id, filter }, pickEvents);
  const { dialog, open } = useDialog();
  return (
    <Page width={1200}>
      <PageHeader
        title="Audit log"
        about={`Every change ${scenarioId ? 'to this scenario' : 'in this team'}. Each event holds the hash of the one before it, so tampering shows.`}
        actions={
          <>
            <Button
              variant="default"
              px={10}
              leftSection={<ShieldCheck size={14} />}
              onClick={() => open((close) => <VerifyDialog teamId={id} onClose={close} />)}
            >
              Verify…
            </Button>
            <MenuButton label="Export" icon={Download}>
              <Menu.Label>The events that match the filters</Menu.Label>
              <DownloadItems
                formats={FORMATS}
                linkTo={async (format) => (await ask(AuditFile, { id, format, filter })).team?.auditDownload}
              />
            </MenuButton>
          </>
        }
      />
      <AuditFilters />
      <Panel>
        <Paged pages={events} empty={<Empty title="No event matches">Widen the filters.</Empty>}>
          {(rows) => (
            <SimpleTable
              label="Events"
              maxHeight="none"
              rows={rows}
              columns={[
                {
                  title: 'No.',
                  numeric: true,
                  width: 1,
                  cell: ({ sequence, hash }) => <span title={`Hash ${hash}`}>{sequence}</span>,
                },
                { title: 'What', cell: ({ summary }) => <Wrapped widest={scenarioId ? 50 : 38}>{summary}</Wrapped> },
                { title: 'When', width: 1, cell: ({ createdAt }) => <Time at={createdAt} exact /> },
                {
                  title: 'Who',
                  width: 1,
                  cell: ({ actor }) => <span title={actor?.email}>{actor?.name ?? 'The system'}</span>,
                },
                { title: 'Where', cell: (event) => <Where event={event} named={!scenarioId} /> },
              ]}
            />
          )}
        </Paged>
      </Panel>
      {dialog}
    </Page>
  );
}
