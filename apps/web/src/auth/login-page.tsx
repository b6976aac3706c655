'use client';

import { Text } from '@mantine/core';
import { useState } from 'react';
import { useParam } from '../lib/url-state.ts';
import { Pending } from '../ui/fetched.tsx';
import { AuthCard, CredentialsForm } from './credentials.tsx';
import { destination, useAuthStatus } from './session.ts';

export function LoginPage() {
  const { data, error } = useAuthStatus();
  const [next] = useParam('next');
  const [wantsAccount, setWantsAccount] = useState(false);
  if (!data) return <Pending error={error} />;
  const isFirst = data.signUp === 'first';
  const signingUp = isFirst || wantsAccount;
  return (
    <AuthCard
      title={isFirst ? 'Create the first account' : signingUp ? 'Create an account' : 'Log in'}
      about={
        isFirst
          ? 'You get a team with two example markets, and can invite colleagues to it.'
          : 'Proven best bids in electricity markets.'
      }
    >
      <CredentialsForm
        signingUp={signingUp}
        onSwitch={data.signUp === 'open' ? () => setWantsAccount(!wantsAccount) : undefined}
        onDone={() => location.replace(destination(next, location.origin))}
      />
      {data.signUp === 'invitation' && (
        <Text size="xs" c="dimmed" ta="center">
          No account? Ask a team admin for an invitation link. The server’s operator can reset a forgotten password.
        </Text>
      )}
    </AuthCard>
  );
}
