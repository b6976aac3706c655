'use client';

import { Button, Text, TextInput } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment } from '../api/mutations.ts';
import { Frame } from '../shell/frame.tsx';
import { useViewer } from '../shell/viewer.tsx';
import { FormDialog, NameDialog, useDialog } from '../ui/form-dialog.tsx';
import { ListRow, Muted, Page, PageHeader, Panel } from '../ui/layout.tsx';
import { Avatar } from '../ui/person.tsx';
import { TokensPanel } from './tokens.tsx';

const UpdateProfile = graphql(
  `
    mutation UpdateProfile($input: UpdateProfileInput!) {
      result: updateProfile(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);
const ChangePassword = graphql(
  `
    mutation ChangePassword($input: ChangePasswordInput!) {
      result: changePassword(input: $input) {
        __typename
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

function PasswordDialog({ onClose }: { onClose(): void }) {
  const [currentPassword, setCurrent] = useState('');
  const [newPassword, setNew] = useState('');
  async function change(): Promise<void> {
    await mutate(ChangePassword, { currentPassword, newPassword });
    notifications.show({ message: 'Your password is changed.' });
  }
  return (
    <FormDialog title="Change your password" action="Change password" onSubmit={change} onClose={onClose}>
      <TextInput
        label="Current password"
        type="password"
        autoComplete="current-password"
        data-autofocus
        value={currentPassword}
        onChange={({ target }) => setCurrent(target.value)}
      />
      <TextInput
        label="New password"
        type="password"
        autoComplete="new-password"
        description="At least 8 characters."
        value={newPassword}
        onChange={({ target }) => setNew(target.value)}
      />
    </FormDialog>
  );
}

export function AccountPage() {
  const viewer = useViewer();
  const { dialog, open } = useDialog();
  const rename = () =>
    open((close) => (
      <NameDialog
        title="Change your name"
        action="Change name"
        initial={viewer.name}
        onSubmit={(name) => mutate(UpdateProfile, { name })}
        onClose={close}
      />
    ));
  return (
    <Frame crumbs={[{ title: 'Account', href: '/account' }]}>
      <Page width={880}>
        <PageHeader title="Your account" />
        <Panel>
          <ListRow
            before={<Avatar person={viewer} size={34} />}
            after={
              <>
                <Button variant="default" onClick={rename}>
                  Change name
                </Button>
                <Button variant="default" onClick={() => open((close) => <PasswordDialog onClose={close} />)}>
                  Change password
                </Button>
              </>
            }
          >
            <Text size="sm" fw={500}>
              {viewer.name}
            </Text>
            <Muted>{viewer.email}</Muted>
          </ListRow>
        </Panel>
        <TokensPanel />
        {dialog}
      </Page>
    </Frame>
  );
}
