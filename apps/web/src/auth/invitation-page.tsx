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
import { useLogOut } from './log-out.tsx';
import { useAuthStatus, type Invitation } from './session.ts';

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

function HomeLink() {
  return (
    <Button component="a" href="/" variant="default" size="sm">
      Go to Stackelgrid
    </Button>
  );
}

interface AccountProps {
  user: { id: string; email: string };
  invitation: Invitation;
  accept(): Promise<void>;
}

/** The ways on for someone who is logged in. */
function WithAccount({ user, invitation: { teamName, email, obstacle }, accept }: AccountProps) {
  const joining = useAction(accept);
  const logOut = useLogOut(user.id, location.pathname);
  return (
    <>
      {joining.error && <Notice tone="bad">{joining.error}</Notice>}
      {!obstacle && (
        <Button size="sm" loading={joining.busy} onClick={() => joining.run()}>
          Join as {user.email}
        </Button>
      )}
      {obstacle?.kind === 'member' && (
        <>
          <Notice tone="info">
            You are in this team already, as {user.email}. The link stays unused, and does not change your role.
          </Notice>
          <Button component="a" href={routes.team(obstacle.teamId)} size="sm">
            Go to {teamName}
          </Button>
        </>
      )}
      {obstacle?.kind === 'address' && (
        <Notice tone="caution">
          This invitation is for {email}, and you are logged in as {user.email}.
        </Notice>
      )}
      {obstacle?.kind === 'removed' ? (
        <Notice tone="caution">This link was made before your membership ended. Ask a team admin for a new one.</Notice>
      ) : (
        <Button size="sm" variant={obstacle?.kind === 'address' ? 'filled' : 'default'} onClick={logOut.begin}>
          Log out and use another account
        </Button>
      )}
      {obstacle?.kind !== 'member' && <HomeLink />}
      {logOut.dialog}
    </>
  );
}

export function InvitationPage() {
  const { secret } = useParams<{ secret: string }>();
  const { data, error } = useAuthStatus(secret);
  const [signingUp, setSigningUp] = useState(true);
  const accept = async () => location.replace(routes.team((await mutate(AcceptInvitation, { secret })).id));
  // Now that they are logged in, the page can say what stands in the way.
  const acceptOrExplain = () => accept().catch(() => location.reload());
  if (!data) return <Pending error={error} />;
  const { invitation, user } = data;
  if (!invitation) {
    return (
      <AuthCard
        title="This invitation is not valid"
        about="It has been used, withdrawn or has expired. If you used it yourself, go on to your team. Otherwise ask a team admin for a new link."
      >
        <HomeLink />
      </AuthCard>
    );
  }
  return (
    <AuthCard
      title={`Join ${invitation.teamName}`}
      about={`You are invited with the role of ${invitation.role.toLowerCase()}.`}
    >
      {user ? (
        <WithAccount user={user} invitation={invitation} accept={accept} />
      ) : (
        <CredentialsForm
          signingUp={signingUp}
          onSwitch={() => setSigningUp(!signingUp)}
          invitation={secret}
          email={invitation.email ?? undefined}
          onDone={signingUp ? () => location.replace('/') : acceptOrExplain}
        />
      )}
    </AuthCard>
  );
}
