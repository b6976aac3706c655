import { useEffect, useState } from 'react';
import { UNREACHABLE } from '../api/client.ts';
import type { Fetched } from '../api/queries.ts';

interface AuthStatus {
  user: { email: string } | null;
  signUp: 'first' | 'open' | 'invitation';
  invitation: { teamName: string; role: string; email: string | null } | null;
}

async function request(path: string, body?: object): Promise<unknown> {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`/auth/${path}`, body && post).catch(() => undefined);
  const answer = (await response?.json().catch(() => undefined)) as { message?: string } | undefined;
  if (!response?.ok) throw new Error(answer?.message ?? UNREACHABLE);
  return answer;
}

export const logIn = (details: { email: string; password: string }) => request('log-in', details);

export const signUp = (details: { email: string; password: string; name?: string; invitation?: string }) =>
  request('sign-up', details);

/** A full page load, so that nothing of this account stays in memory. */
export const logOut = () => request('log-out', {}).then(() => location.assign('/login'));

export function useAuthStatus(invitation?: string): Fetched<AuthStatus> {
  const [status, setStatus] = useState<Fetched<AuthStatus>>({ data: undefined, error: undefined });
  useEffect(() => {
    request(invitation ? `status?${new URLSearchParams({ invitation })}` : 'status').then(
      (data) => setStatus({ data: data as AuthStatus, error: undefined }),
      ({ message }: Error) => setStatus({ data: undefined, error: message }),
    );
  }, [invitation]);
  return status;
}

/** Where to go after logging in. A link cannot make that another site. */
export function destination(next: string | null, origin: string): string {
  const url = next && URL.canParse(next, origin) ? new URL(next, origin) : undefined;
  return url?.origin === origin ? url.href : `${origin}/`;
}
