import { Button, NativeSelect, Text, TextInput } from '@mantine/core';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, report } from '../api/mutations.ts';
import { useLiveQuery } from '../api/queries.ts';
import { CopyField } from '../ui/controls.tsx';
import { FormDialog, useDialog } from '../ui/form-dialog.tsx';
import { Empty, ListRow, Muted, Panel } from '../ui/layout.tsx';
import { Time } from '../ui/time.tsx';
import { nameAndAddress } from './names.ts';
import { ABOUT_ROLES, ROLE_TITLES, RoleSelect } from './roles.tsx';
import { useTeam, type Role } from './team.ts';

const InvitationsQuery = graphql(`
  query Invitations($id: ID!) {
    team(id: $id) {
      invitations {
        id
        role
        email
        expiresAt
        createdBy {
          id
          name
          email
        }
      }
    }
  }
`);

const CreateInvitation = graphql(
  `
    mutation CreateInvitation($input: CreateInvitationInput!) {
      result: createInvitation(input: $input) {
        __typename
        ... on CreatedInvitation {
          path
          invitation {
            id
          }
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

const RevokeInvitation = graphql(
  `
    mutation RevokeInvitation($input: RevokeInvitationInput!) {
      result: revokeInvitation(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

export const revokeInvitation = (invitationId: string) => mutate(RevokeInvitation, { invitationId });

export const useInvitations = () => useLiveQuery(InvitationsQuery, { id: useTeam().id }).data?.team?.invitations;

const LIFETIMES = [
  { value: '24', label: '1 day' },
  { value: '168', label: '7 days' },
  { value: '720', label: '30 days' },
];

function InviteDialog({ onCreated, onClose }: { onCreated(id: string, link: string): void; onClose(): void }) {
  const teamId = useTeam().id;
  const [role, setRole] = useState<Role>('EDITOR');
  const [email, setEmail] = useState('');
  const [hours, setHours] = useState('168');
  async function create(): Promise<void> {
    const { invitation, path } = await mutate(CreateInvitation, {
      teamId,
      role,
      email: email.trim() || null,
      expiresInHours: Number(hours),
    });
    onCreated(invitation.id, location.origin + path);
  }
  return (
    <FormDialog title="Invite a colleague" action="Create link" onSubmit={create} onClose={onClose}>
      <RoleSelect label="Role" description={ABOUT_ROLES} data-autofocus value={role} onPick={setRole} />
      <TextInput
        label="Email"
        type="email"
        description="Optional. If given, only this address can use the link."
        value={email}
        onChange={({ target }) => setEmail(target.value)}
      />
      <NativeSelect
        label="Valid for"
        data={LIFETIMES}
        value={hours}
        onChange={({ target }) => setHours(target.value)}
      />
    </FormDialog>
  );
}

export function InvitationsPanel() {
  const invitations = useInvitations();
  const [links, setLinks] = useState<Record<string, string | undefined>>({});
  const { dialog, open } = useDialog();
  const invite = () =>
    open((close) => <InviteDialog onCreated={(id, link) => setLinks({ ...links, [id]: link })} onClose={close} />);
  return (
    <Panel
      title="Invitations"
      about="Each link admits one person. No mail is sent: pass the link on yourself."
      actions={<Button onClick={invite}>Invite</Button>}
    >
      {invitations?.length === 0 && (
        <Empty title="No open invitations">Invite a colleague to work on this team’s scenarios.</Empty>
      )}
      {invitations?.map(({ id, email, role, expiresAt, createdBy }) => (
        <ListRow
          key={id}
          after={
            <Button variant="default" onClick={() => revokeInvitation(id).catch(report)}>
              Revoke
            </Button>
          }
        >
          <Text size="sm" fw={500}>
            {email ?? 'Anyone with the link'} · {ROLE_TITLES[role]}
          </Text>
          <Muted>
            From {nameAndAddress(createdBy)}, expires <Time at={expiresAt} />
          </Muted>
          {links[id] && <CopyField label="Invitation link (shown only now)" value={links[id]} />}
        </ListRow>
      ))}
      {dialog}
    </Panel>
  );
}
