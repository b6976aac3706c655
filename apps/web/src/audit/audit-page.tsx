'use client';

import { Button, Menu } from '@mantine/core';
import { Download, ShieldCheck } from 'lucide-react';
import { useParams } from 'next/navigation';
import { DownloadFragment } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { usePages } from '../api/pages.ts';
import { ask } from '../api/queries.ts';
import { useTeam } from '../team/team.ts';
import { MenuButton } from '../ui/controls.tsx';
import { DownloadItems } from '../ui/download-items.tsx';
import { Paged } from '../ui/fetched.tsx';
import { useDialog } from '../ui/form-dialog.tsx';
import { Empty, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { EventTable } from './event-table.tsx';
import { EventsQuery, pickEvents } from './events.ts';
import { AuditFilters, useAuditFilter, type AuditFilter } from './filters.tsx';
import { VerifyDialog } from './verify-dialog.tsx';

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

const ChangesFile = graphql(
  `
    query ChangesFile($id: ID!, $filter: AuditFilter) {
      team(id: $id) {
        auditChangesDownload(filter: $filter) {
          ...File
        }
      }
    }
  `,
  [DownloadFragment],
);

const FORMATS = {
  CHANGES: 'Changes, field by field (.csv)',
  CSV: 'Events (.csv)',
  JSONL: 'JSON Lines, with the hashes (.jsonl)',
};

async function fileOf(id: string, format: keyof typeof FORMATS, filter: AuditFilter) {
  if (format === 'CHANGES') return (await ask(ChangesFile, { id, filter })).team?.auditChangesDownload;
  return (await ask(AuditFile, { id, format, filter })).team?.auditDownload;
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
              <DownloadItems formats={FORMATS} linkTo={(format: keyof typeof FORMATS) => fileOf(id, format, filter)} />
            </MenuButton>
          </>
        }
      />
      <AuditFilters />
      {events.data && events.error && <Notice tone="bad">{events.error}</Notice>}
      <Panel>
        <Paged pages={events} empty={<Empty title="No event matches">Widen the filters.</Empty>}>
          {(rows) => <EventTable events={rows} namesScenarios={!scenarioId} />}
        </Paged>
      </Panel>
      {dialog}
    </Page>
  );
}
