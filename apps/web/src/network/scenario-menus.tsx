import { Menu } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { GitBranch } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import type { VersionBrief } from '../api/page-queries.ts';
import { useReferences } from '../history/use-references.ts';
import { useVersionActions } from '../history/version-actions.tsx';
import { onBranch, routes } from '../lib/routes.ts';
import { useScenario } from '../scenario/scenario.ts';
import { MenuButton, MenuLink, MoreMenu } from '../ui/controls.tsx';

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

/** Rendered only while its menu is open, so the lists are asked for only then. */
function ReferenceItems() {
  const { id, branchParams } = useScenario();
  const { branches, tags } = useReferences();
  return (
    <>
      <Menu.Label>Branches</Menu.Label>
      {branches.map(({ name }) => (
        <MenuLink key={name} href={routes.network(id, onBranch(name))}>
          {name}
        </MenuLink>
      ))}
      {tags.length > 0 && <Menu.Label>Tags</Menu.Label>}
      {tags.map(({ name, version: { number } }) => (
        <MenuLink key={name} href={routes.network(id, { ...branchParams, version: number })}>
          {name}
        </MenuLink>
      ))}
    </>
  );
}

export function BranchMenu({ version, pinned }: { version: VersionBrief; pinned: boolean }) {
  const { branch, canEdit } = useScenario();
  const actions = useVersionActions();
  return (
    <>
      <MenuButton label={pinned ? `Version ${version.number}` : branch.name} icon={GitBranch} opens="bottom-start">
        {canEdit && (
          <>
            <Menu.Item onClick={() => actions.branch(version)}>New branch from here…</Menu.Item>
            <Menu.Divider />
          </>
        )}
        <ReferenceItems />
      </MenuButton>
      {actions.dialog}
    </>
  );
}

export function ScenarioMenu({ version }: { version: VersionBrief }) {
  const { id, name, team, archivedAt, branchParams, canEdit } = useScenario();
  const actions = useVersionActions();
  const router = useRouter();
  if (team.viewerRole === 'VIEWER') return null;
  async function archive(): Promise<void> {
    await mutate(Archive, { scenarioId: id, archived: !archivedAt });
    if (archivedAt) return;
    notifications.show({ message: `${name} is archived. Tick Archived to find it again.` });
    router.push(routes.team(team.id));
  }
  return (
    <>
      <MoreMenu label="More actions">
        {canEdit && <MenuLink href={routes.scenario(id, 'setup', branchParams)}>Set up firms and demand…</MenuLink>}
        <Menu.Item onClick={() => actions.fork(version)}>Copy to a new scenario…</Menu.Item>
        <Menu.Item onClick={() => archive().catch(report)}>
          {archivedAt ? 'Take out of the archive' : 'Archive'}
        </Menu.Item>
      </MoreMenu>
      {actions.dialog}
    </>
  );
}
