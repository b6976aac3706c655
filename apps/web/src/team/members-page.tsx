'use client';

import { Button, Text } from '@mantine/core';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { useViewer } from '../shell/viewer.tsx';
import { TextLink } from '../ui/controls.tsx';
import { NameDialog, useDialog } from '../ui/form-dialog.tsx';
import { ListRow, Muted, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Pill } from '../ui/notice.tsx';
import { Avatar } from '../ui/person.tsx';
import { Time } from '../ui/time.tsx';
import { InvitationsPanel } from './invitations.tsx';
import { RemovalDialog, RoleDialog } from './member-dialogs.tsx';
import { ABOUT_ROLES, ROLE_TITLES, RoleSelect } from './roles.tsx';
import { useTeam, type Role, type Team } from './team.ts';

const RenameTeam = graphql(
  `
    mutation RenameTeam($input: RenameTeamInput!) {
      result: renameTeam(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

function MemberRow({ member: { user, role, joinedAt } }: { member: Team['members'][number] }) {
  const { viewerRole, members } = useTeam();
  const isViewer = useViewer().id === user.id;
  const { dialog, open } = useDialog();
  const isLastAdmin = role === 'ADMIN' && members.filter((member) => member.role === 'ADMIN').length === 1;
  const mayManage = viewerRole === 'ADMIN' && !isLastAdmin;
  const confirmRole = (to: Role) => open((close) => <RoleDialog user={user} from={role} to={to} onClose={close} />);
  const confirmRemoval = () => open((close) => <RemovalDialog user={user} onClose={close} />);
  return (
    <ListRow
      before={<Avatar person={user} size={30} />}
      after={
        <>
          {mayManage ? (
            <RoleSelect size="xs" aria-label={`Role of ${user.name}`} value={role} onPick={confirmRole} />
          ) : (
            <Pill tone="neutral">{ROLE_TITLES[role]}</Pill>
          )}
          {(mayManage || (isViewer && !isLastAdmin)) && (
            <Button variant="default" onClick={confirmRemoval}>
              {isViewer ? 'Leave' : 'Remove'}
            </Button>
          )}
        </>
      }
    >
      <Text size="sm" fw={500}>
        {user.name} {isViewer && '(you)'}
      </Text>
      <Muted>
        {user.email} · joined <Time at={joinedAt} />
      </Muted>
      {dialog}
    </ListRow>
  );
}

export function MembersPage() {
  const team = useTeam();
  const { dialog, open } = useDialog();
  const isAdmin = team.viewerRole === 'ADMIN';
  const rename = () =>
    open((close) => (
      <NameDialog
        title="Rename the team"
        action="Rename"
        initial={team.name}
        onSubmit={(name) => mutate(RenameTeam, { teamId: team.id, name })}
        onClose={close}
      />
    ));
  return (
    <Page width={880}>
      <PageHeader
        title="Members"
        about={ABOUT_ROLES}
        actions={
          isAdmin && (
            <Button variant="default" onClick={rename}>
              Rename team
            </Button>
          )
        }
      />
      <Panel>
        {team.members.map((member) => (
          <MemberRow key={member.user.id} member={member} />
        ))}
      </Panel>
      {isAdmin && <InvitationsPanel />}
      <Panel
        padded
        title="API"
        actions={
          <Button component="a" href="/graphiql" target="_blank" variant="default">
            Open GraphiQL
          </Button>
        }
      >
        <Text size="sm">
          Everything here can be done through GraphQL. Scripts log in with one of{' '}
          <TextLink href="/account">your API tokens</TextLink>.
        </Text>
      </Panel>
      {dialog}
    </Page>
  );
}
