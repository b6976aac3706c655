import { useEffect, useState } from 'react';
import { loggingOut } from '../api/client.ts';
import { UNREACHABLE } from '../api/explain.ts';
import type { Fetched } from '../api/queries.ts';
import { claimStorage, wipeStorage } from './browser-storage.ts';

export interface Invitation {
  teamName: string;
  role: string;
  email: string | null;
  /** What keeps whoever is logged in from using it. */
  obstacle?: { kind: 'member'; teamId: string } | { kind: 'address' | 'removed' };
}

interface AuthStatus {
  user: { id: string; email: string } | null;
  signUp: 'first' | 'open' | 'invitation';
  invitation: Invitation | null;
}

async function request(path: string, body?: object): Promise<unknown> {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  const response = await fetch(`/auth/${path}`, body && post).catch(() => undefined);
  const answer = (await response?.json().catch(() => undefined)) as { message?: string } | undefined;
  if (!response?.ok) throw new Error(answer?.message ?? UNREACHABLE);
  return answer;
}

async function enter(path: string, details: object): Promise<void> {
  claimStorage(((await request(path, details)) as { user: { id: string } }).user.id);
}

export const logIn = (details: { email: string; password: string }) => enter('log-in', details);

/** The address of a sign-up whose answer never came. */
let unanswered: string | undefined;

/** Safe to try again: if the earlier attempt did make the account, this logs in to it. */
export async function signUp(details: { email: string; password: string; name?: string; invitation?: string }) {
  try {
    await enter('sign-up', details);
  } catch (error) {
    if (unanswered === details.email) return logIn(details).catch(() => Promise.reject(error));
    if ((error as Error).message === UNREACHABLE) unanswered = details.email;
    throw error;
  }
}

/** Nothing of this account stays: not in storage, and after a full page load not in memory. */
export async function logOut(destination = '/login'): Promise<void> {
  loggingOut.set(true);
  try {
    await request('log-out', {});
  } catch (error) {
    loggingOut.set(false);
    throw error;
  } finally {
    // Without an answer, the session may have ended all the same.
    wipeStorage();
  }
  location.replace(destination);
}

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
