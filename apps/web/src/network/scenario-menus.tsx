import { Menu } from '@mantine/core';
import { Download, GitBranch } from 'lucide-react';
import Link from 'next/link';
import { useRouter } from 'next/navigation';
import { download, DownloadFragment } from '../api/files.ts';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import { ask } from '../api/queries.ts';
import { useVersionActions } from '../history/version-actions.tsx';
import { MAIN_BRANCH, routes } from '../lib/routes.ts';
import { useScenario, type VersionBrief } from '../scenario/scenario.ts';
import { MenuButton, MoreMenu } from '../ui/controls.tsx';

const VersionFile = graphql(
  `
    query VersionFile($id: ID!, $format: ScenarioFormat!) {
      version(id: $id) {
        download(format: $format) {
          ...File
        }
      }
    }
  `,
  [DownloadFragment],
);

const Archive = graphql(
  `
    mutation Archive($input: ArchiveScenarioInput!) {
      result: archiveScenario(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

const FORMATS = [
  ['XLSX', 'Workbook (.xlsx)'],
  ['MATPOWER', 'MATPOWER case (.m)'],
  ['JSON', 'Stackelgrid file (.json)'],
] as const;

export function BranchMenu({ version, pinned }: { version: VersionBrief; pinned: boolean }) {
  const { id, branch, branches, tags, branchParams, canEdit } = useScenario();
  const actions = useVersionActions();
  return (
    <>
      <MenuButton label={pinned ? `Version ${version.number}` : branch.name} icon={GitBranch}>
        <Menu.Label>Branches</Menu.Label>
        {branches.map(({ name }) => (
          <Menu.Item
            key={name}
            component={Link}
            href={routes.network(id, { branch: name === MAIN_BRANCH ? null : name })}
          >
            {name}
          </Menu.Item>
        ))}
        {canEdit && <Menu.Item onClick={() => actions.branch(version)}>New branch from here…</Menu.Item>}
        {tags.length > 0 && <Menu.Label>Tags</Menu.Label>}
        {tags.map(({ name, version: { number } }) => (
          <Menu.Item key={name} component={Link} href={routes.network(id, { ...branchParams, version: number })}>
            {name}
          </Menu.Item>
        ))}
      </MenuButton>
      {actions.dialog}
    </>
  );
}

export function DownloadMenu({ version: { id, number } }: { version: VersionBrief }) {
  return (
    <MenuButton label="Download" icon={Download}>
      <Menu.Label>Version {number}, as saved</Menu.Label>
      {FORMATS.map(([format, title]) => (
        <Menu.Item
          key={format}
          onClick={() =>
            ask(VersionFile, { id, format })
              .then(({ version }) => download(version?.download))
              .catch(report)
          }
        >
          {title}
        </Menu.Item>
      ))}
    </MenuButton>
  );
}

export function ScenarioMenu({ version }: { version: VersionBrief }) {
  const { id, team, archivedAt, branchParams, canEdit } = useScenario();
  const actions = useVersionActions();
  const router = useRouter();
  if (team.viewerRole === 'VIEWER') return null;
  const archive = () =>
    mutate(Archive, { scenarioId: id, archived: !archivedAt }).then(
      () => archivedAt ?? router.push(routes.team(team.id)),
      report,
    );
  return (
    <>
      <MoreMenu label="More actions">
        {canEdit && (
          <Menu.Item component={Link} href={routes.scenario(id, 'setup', branchParams)}>
            Set up firms and demand…
          </Menu.Item>
        )}
        <Menu.Item onClick={() => actions.fork(version)}>Copy to a new scenario…</Menu.Item>
        <Menu.Item onClick={archive}>{archivedAt ? 'Take out of the archive' : 'Archive'}</Menu.Item>
      </MoreMenu>
      {actions.dialog}
    </>
  );
}
