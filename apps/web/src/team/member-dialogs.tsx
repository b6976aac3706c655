import { Checkbox, Text } from '@mantine/core';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import type { Person } from '../api/page-queries.ts';
import { count } from '../lib/format.ts';
import { useViewer } from '../shell/viewer.tsx';
import { FormDialog } from '../ui/form-dialog.tsx';
import { Notice } from '../ui/notice.tsx';
import { revokeInvitation, useInvitations } from './invitations.tsx';
import { nameAndAddress } from './names.ts';
import { ROLE_TITLES, RoleSelect } from './roles.tsx';
import { useTeam, type Role } from './team.ts';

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

const RIGHTS: Record<Role, string> = {
  VIEWER: 'read and comment, but not change scenarios, start runs or manage the team',
  EDITOR: 'change scenarios and start runs, but not manage the team',
  ADMIN: 'change scenarios, start runs, and invite, demote or remove anyone',
};

/** The open invitations that go with someone's rights, and those that stay although they may have the link. */
function useInvitationsOf({ id, email }: Person) {
  const all = useInvitations() ?? [];
  const theirs = all.filter((invitation) => invitation.createdBy.id === id || invitation.email === email);
  return { theirs, forAnyone: all.filter((invitation) => !invitation.email && !theirs.includes(invitation)) };
}

function Withdrawals({ number, isViewer }: { number: number; isViewer: boolean }) {
  if (number === 0) return null;
  return (
    <Notice tone="caution">
      This withdraws {count(number, 'open invitation')} from or to {isViewer ? 'you' : 'them'}.
    </Notice>
  );
}

interface Props {
  user: Person;
  onClose(): void;
}

export function RoleDialog({ user, from, to, onClose }: Props & { from: Role; to: Role }) {
  const teamId = useTeam().id;
  const isViewer = useViewer().id === user.id;
  const [role, setRole] = useState(to);
  const { theirs } = useInvitationsOf(user);
  const ranks = Object.keys(ROLE_TITLES);
  const isLower = ranks.indexOf(role) < ranks.indexOf(from);
  return (
    <FormDialog
      title={isViewer ? 'Change your own role?' : `Change the role of ${user.name}?`}
      action="Change role"
      danger={isLower}
      disabled={role === from}
      onSubmit={() => mutate(ChangeRole, { teamId, userId: user.id, role })}
      onClose={onClose}
    >
      <RoleSelect label="New role" data-autofocus value={role} onPick={setRole} />
      <Text size="sm">
        {isViewer ? 'You' : nameAndAddress(user)} will be able to {RIGHTS[role]}.
        {isViewer && isLower && ' Only another admin can undo this.'}
      </Text>
      {isLower && <Withdrawals number={theirs.length} isViewer={isViewer} />}
    </FormDialog>
  );
}

export function RemovalDialog({ user, onClose }: Props) {
  const { id: teamId, name: teamName } = useTeam();
  const isViewer = useViewer().id === user.id;
  const { theirs, forAnyone } = useInvitationsOf(user);
  const [withdrawsAll, withdrawAll] = useState(false);
  async function remove(): Promise<void> {
    if (isViewer) return mutate(LeaveTeam, { teamId }).then(() => location.assign('/'));
    for (const { id } of withdrawsAll ? forAnyone : []) await revokeInvitation(id);
    await mutate(RemoveMember, { teamId, userId: user.id });
  }
  return (
    <FormDialog
      title={isViewer ? `Leave ${teamName}?` : `Remove ${nameAndAddress(user)}?`}
      action={isViewer ? 'Leave' : 'Remove'}
      danger
      onSubmit={remove}
      onClose={onClose}
    >
      Access ends at once, for API tokens too, and only a new invitation gives it back. Versions, runs and notes stay,
      under their author’s name.
      <Withdrawals number={theirs.length} isViewer={isViewer} />
      {!isViewer && forAnyone.length > 0 && (
        <Checkbox
          label={`Also withdraw ${count(forAnyone.length, 'link')} that anyone can use`}
          description="Their account is refused either way, but with such a link they could make another."
          checked={withdrawsAll}
          onChange={({ target }) => withdrawAll(target.checked)}
        />
      )}
    </FormDialog>
  );
}
