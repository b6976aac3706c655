'use client';

import { Button, Text } from '@mantine/core';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import { useViewer } from '../shell/viewer.tsx';
import { TextLink } from '../ui/controls.tsx';
import { FormDialog, NameDialog, useDialog } from '../ui/form-dialog.tsx';
import { ListRow, Muted, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Pill } from '../ui/notice.tsx';
import { Avatar } from '../ui/person.tsx';
import { Time } from '../ui/time.tsx';
import { InvitationsPanel } from './invitations.tsx';
import { ABOUT_ROLES, ROLE_TITLES, RoleSelect } from './roles.tsx';
import { useTeam, type Team } from './team.ts';

const ChangeRole = graphql(
  `
    mutation ChangeRole($input: ChangeMemberRoleInput!) {
      result: changeMemberRole(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const RemoveMember = graphql(
  `
    mutation RemoveMember($input: RemoveMemberInput!) {
      result: removeMember(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const LeaveTeam = graphql(
  `
    mutation LeaveTeam($input: LeaveTeamInput!) {
      result: leaveTeam(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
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
  const { id: teamId, name: teamName, viewerRole, members } = useTeam();
  const isViewer = useViewer().id === user.id;
  const { dialog, open } = useDialog();
  const isLastAdmin = role === 'ADMIN' && members.filter((member) => member.role === 'ADMIN').length === 1;
  const mayManage = viewerRole === 'ADMIN' && !isLastAdmin;
  const verb = isViewer ? 'Leave' : 'Remove';
  const remove = () =>
    isViewer
      ? mutate(LeaveTeam, { teamId }).then(() => location.assign('/'))
      : mutate(RemoveMember, { teamId, userId: user.id });
  const confirm = () =>
    open((close) => (
      <FormDialog
        title={`${verb} ${isViewer ? teamName : user.name}?`}
        action={verb}
        danger
        onSubmit={remove}
        onClose={close}
      >
        Access ends at once. Versions, runs and comments stay, under their author’s name.
      </FormDialog>
    ));
  return (
    <ListRow
      before={<Avatar person={user} size={30} />}
      after={
        <>
          {mayManage ? (
            <RoleSelect
              size="xs"
              aria-label={`Role of ${user.name}`}
              value={role}
              onPick={(next) => mutate(ChangeRole, { teamId, userId: user.id, role: next }).catch(report)}
            />
          ) : (
            <Pill tone="neutral">{ROLE_TITLES[role]}</Pill>
          )}
          {(mayManage || (isViewer && !isLastAdmin)) && (
            <Button variant="default" onClick={confirm}>
              {verb}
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
