import { Anchor, Button, Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { useState, type ReactNode } from 'react';
import { useAction } from '../api/mutations.ts';
import { Panel, usePageTitle } from '../ui/layout.tsx';
import { Notice } from '../ui/notice.tsx';
import { logIn, signUp } from './session.ts';

export function AuthCard({ title, about, children }: { title: string; about?: ReactNode; children: ReactNode }) {
  usePageTitle(title);
  return (
    <Stack component="main" maw={380} mx="auto" px="md" pt="12vh" pb="xl" gap="md">
      <Group gap="xs" justify="center">
        <img src="/icon.svg" width={28} height={28} alt="" />
        <Text fw={600} size="lg">
          Stackelgrid
        </Text>
      </Group>
      <Stack gap={4} ta="center">
        <Title order={1}>{title}</Title>
        <Text size="sm" c="dimmed">
          {about}
        </Text>
      </Stack>
      {children}
    </Stack>
  );
}

interface Props {
  signingUp: boolean;
  /** Present where both logging in and signing up are possible. */
  onSwitch?(): void;
  invitation?: string;
  email?: string;
  onDone(): Promise<void> | void;
}

export function CredentialsForm({ signingUp, onSwitch, invitation, email: givenEmail = '', onDone }: Props) {
  const [[name, setName], [email, setEmail], [password, setPassword]] = [
    useState(''),
    useState(givenEmail),
    useState(''),
  ];
  const { run, busy, error } = useAction(async () => {
    await (signingUp
      ? signUp({ email, password, name: name.trim() || undefined, invitation })
      : logIn({ email, password }));
    await onDone();
  });
  return (
    <>
      <Panel padded>
        <form
          onSubmit={(event) => {
            event.preventDefault();
            run();
          }}
        >
          <Stack gap="sm">
            {signingUp && (
              <TextInput
                label="Name"
                autoComplete="name"
                autoFocus
                value={name}
                onChange={({ target }) => setName(target.value)}
              />
            )}
            <TextInput
              label="Email"
              type="email"
              autoComplete="username"
              required
              withAsterisk={false}
              autoFocus={!signingUp}
              value={email}
              onChange={({ target }) => setEmail(target.value)}
            />
            <TextInput
              label="Password"
              type="password"
              description={signingUp && 'At least 8 characters.'}
              autoComplete={signingUp ? 'new-password' : 'current-password'}
              required
              withAsterisk={false}
              value={password}
              onChange={({ target }) => setPassword(target.value)}
            />
            {error && <Notice tone="bad">{error}</Notice>}
            <Button type="submit" size="sm" mt={4} loading={busy}>
              {signingUp ? 'Create account' : 'Log in'}
            </Button>
          </Stack>
        </form>
      </Panel>
      {onSwitch && (
        <Anchor component="button" size="sm" onClick={onSwitch}>
          {signingUp ? 'I already have an account' : 'Create an account'}
        </Anchor>
      )}
    </>
  );
}
