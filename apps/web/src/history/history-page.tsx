'use client';

import { Box, Group, Menu } from '@mantine/core';
import { GitBranch, Tag } from 'lucide-react';
import { graphql, type ResultOf } from '../api/graphql.ts';
import { VersionBriefFragment } from '../api/page-queries.ts';
import { MoreFragment, usePages } from '../api/pages.ts';
import { figure } from '../lib/format.ts';
import { MAIN_BRANCH, routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { nameAndAddress } from '../team/names.ts';
import { MenuLink, MoreMenu, TextLink } from '../ui/controls.tsx';
import { Paged } from '../ui/fetched.tsx';
import { Muted, Page, PageHeader, Panel, WithSidebar } from '../ui/layout.tsx';
import { Pill } from '../ui/notice.tsx';
import { Time } from '../ui/time.tsx';
import { GraphCell } from './graph-cell.tsx';
import styles from './history.module.css';
import { graphRows } from './lanes.ts';
import { ReferencePanels } from './references.tsx';
import { useReferences, type References } from './use-references.ts';
import { useVersionActions } from './version-actions.tsx';

const HistoryQuery = graphql(
  `
    query History($id: ID!, $after: String) {
      scenario(id: $id) {
        versions(first: 50, after: $after) {
          totalCount
          pageInfo {
            ...More
          }
          nodes {
            ...VersionBrief
            parentIds
            contentHash
            changeCounts {
              added
              removed
              changed
            }
          }
        }
      }
    }
  `,
  [MoreFragment, VersionBriefFragment],
);
const pickVersions = ({ scenario }: ResultOf<typeof HistoryQuery>) => scenario?.versions;
type Version = NonNullable<ReturnType<typeof pickVersions>>['nodes'][number];

function VersionMenu({ version }: { version: Version }) {
  const { id, branch, branchParams, canEdit } = useScenario();
  const actions = useVersionActions();
  const isHead = version.id === branch.head.id;
  return (
    <>
      <MoreMenu label={`Actions for version ${version.number}`}>
        <MenuLink href={routes.network(id, { ...branchParams, version: version.number })}>Open this version</MenuLink>
        {!isHead && (
          <MenuLink
            href={routes.scenario(id, 'diff', { ...branchParams, from: version.number, to: branch.head.number })}
          >
            Compare with the latest on {branch.name}
          </MenuLink>
        )}
        {canEdit && (
          <>
            <Menu.Divider />
            {!isHead && <Menu.Item onClick={() => actions.restore(version)}>Restore…</Menu.Item>}
            <Menu.Item onClick={() => actions.branch(version)}>New branch…</Menu.Item>
            <Menu.Item onClick={() => actions.tag(version)}>Tag…</Menu.Item>
            <Menu.Item onClick={() => actions.fork(version)}>Copy to a new scenario…</Menu.Item>
          </>
        )}
      </MoreMenu>
      {actions.dialog}
    </>
  );
}

const MOST_NAMES = 6;

function VersionSummary({
  version: { id: versionId, number, message, author, createdAt, contentHash, changeCounts },
  branches,
  tags,
}: References & { version: Version }) {
  const { id, branchParams } = useScenario();
  const counts = (['added', 'changed', 'removed'] as const).flatMap((type) =>
    changeCounts[type] ? `${figure(changeCounts[type], 0)} ${type}` : [],
  );
  const names = [
    ...branches
      .filter(({ head }) => head.id === versionId)
      .map(({ name }) => (
        <Pill key={`branch ${name}`} tone="info" icon={<GitBranch size={12} aria-label="Branch" />}>
          {name}
        </Pill>
      )),
    ...tags
      .filter(({ version }) => version.number === number)
      .map(({ name }) => (
        <Pill key={`tag ${name}`} tone="neutral" icon={<Tag size={12} aria-label="Tag" />}>
          {name}
        </Pill>
      )),
  ];
  return (
    <Box flex={1} miw={0} py={9}>
      <Group gap="2px 8px">
        <TextLink
          href={routes.scenario(id, 'diff', { ...branchParams, to: number })}
          fz="sm"
          fw={500}
          c="var(--text)"
          lineClamp={2}
        >
          {message}
        </TextLink>
        {names.slice(0, MOST_NAMES)}
        {names.length > MOST_NAMES && <Muted>and {figure(names.length - MOST_NAMES, 0)} more</Muted>}
      </Group>
      <Muted>
        Version {number} · {nameAndAddress(author)}, <Time at={createdAt} /> · {counts.join(', ') || 'no changes'} ·{' '}
        <span title={`Content hash ${contentHash}`}>{contentHash.slice(0, 8)}</span>
      </Muted>
    </Box>
  );
}

function VersionGraph({ versions, ...references }: References & { versions: Version[] }) {
  const rows = graphRows(versions, references.branches.find(({ name }) => name === MAIN_BRANCH)?.head.id);
  const lanes = 1 + rows.reduce((most, { lane, below }) => Math.max(most, lane, ...below), 0);
  return (
    <div role="list" aria-label="Versions">
      {versions.map((version, index) => (
        <div key={version.id} className={styles.version} role="listitem">
          <GraphCell row={rows[index]} lanes={lanes} />
          <VersionSummary version={version} {...references} />
          <Group>
            <VersionMenu version={version} />
          </Group>
        </div>
      ))}
    </div>
  );
}

export function HistoryPage() {
  const versions = usePages(HistoryQuery, { id: useScenario().id }, pickVersions);
  const references = useReferences();
  return (
    <Page>
      <PageHeader title="History" about="Every saved version, on all branches. Open one to see what it changed." />
      <WithSidebar>
        <Panel>
          <Paged pages={versions} empty={null}>
            {(nodes) => <VersionGraph versions={nodes} {...references} />}
          </Paged>
        </Panel>
        <ReferencePanels {...references} />
      </WithSidebar>
    </Page>
  );
}
