'use client';

import { Button } from '@mantine/core';
import { useParams } from 'next/navigation';
import { useState } from 'react';
import { graphql } from '../api/graphql.ts';
import { mutate, RefusalFragment, useAction } from '../api/mutations.ts';
import { routes } from '../lib/routes.ts';
import { Pending } from '../ui/fetched.tsx';
import { Notice } from '../ui/notice.tsx';
import { AuthCard, CredentialsForm } from './credentials.tsx';
import { useAuthStatus } from './session.ts';

const AcceptInvitation = graphql(
  `
    mutation AcceptInvitation($input: AcceptInvitationInput!) {
      result: acceptInvitation(input: $input) {
        __typename
        ... on Team {
          id
        }
        ...Refusal
      }
    }
  `,
  [RefusalFragment],
);

export function InvitationPage() {
  const { secret } = useParams<{ secret: string }>();
  const { data, error } = useAuthStatus(secret);
  const [signingUp, setSigningUp] = useState(true);
  const accept = async () => location.replace(routes.team((await mutate(AcceptInvitation, { secret })).id));
  const joining = useAction(accept);
  if (!data) return <Pending error={error} />;
  const { invitation, user } = data;
  if (!invitation) {
    return (
      <AuthCard
        title="This invitation is not valid"
        about="It has been used, withdrawn or has expired. Ask a team admin for a new link."
      >
        <Button component="a" href="/" variant="default" size="sm">
          Go to Stackelgrid
        </Button>
      </AuthCard>
    );
  }
  return (
    <AuthCard
      title={`Join ${invitation.teamName}`}
      about={`You are invited with the role of ${invitation.role.toLowerCase()}.`}
    >
      {joining.error && <Notice tone="bad">{joining.error}</Notice>}
      {user ? (
        <Button size="sm" loading={joining.busy} onClick={() => joining.run()}>
          Join as {user.email}
        </Button>
      ) : (
        <CredentialsForm
          signingUp={signingUp}
          onSwitch={() => setSigningUp(!signingUp)}
          invitation={secret}
          email={invitation.email ?? undefined}
          onDone={signingUp ? () => location.replace('/') : accept}
        />
      )}
    </AuthCard>
  );
}
