import { ForbiddenError, type Caller, type Store } from '@stackelgrid/store';
import { parseCookie } from 'cookie';
import type { IncomingMessage } from 'node:http';
import { UnauthenticatedError, type OnError } from './faults.ts';

export const SESSION_COOKIE = 'stackelgrid_session';

export interface ApiOptions {
  store: Store;
  /** Lets anyone sign up, and not only the first account and those invited. */
  openSignUp?: boolean;
  /** The address that browsers use, where a proxy changes the `Host` header. */
  publicUrl?: string | undefined;
  /** Told of every fault that is hidden from the client. */
  onError?: OnError;
}

/** Decides who a request comes from. */
export class Gate {
  readonly store: Store;
  readonly onError: OnError;
  readonly publicUrl: URL | undefined;

  constructor({ store, publicUrl, onError = console.error }: ApiOptions) {
    this.store = store;
    this.onError = onError;
    this.publicUrl = publicUrl === undefined ? undefined : new URL(publicUrl);
  }

  /**
   * Refuses what a page of another origin makes a browser send. `SameSite` is not enough: it counts other ports and
   * sibling domains as the same site. Following a link is allowed, as the other page cannot read the answer.
   */
  checkOrigin({ method, headers }: IncomingMessage): void {
    const { origin, host, 'sec-fetch-site': site, 'sec-fetch-dest': destination } = headers;
    if (site === 'same-origin' || site === 'none' || (method === 'GET' && destination === 'document')) return;
    const isOurs = origin === undefined || origin === this.publicUrl?.origin || URL.parse(origin)?.host === host;
    if (site === undefined && isOurs) return;
    throw new ForbiddenError(
      'This request comes from another site. Use the web app at its own address, or an API token.',
    );
  }

  /** A bearer token, or else the cookie of a request that is not cross-site. */
  secretOf(request: IncomingMessage, authorization = request.headers.authorization): string | undefined {
    const token = /^Bearer +(\S+)\s*$/i.exec(authorization ?? '')?.[1];
    if (token !== undefined) return token;
    const session = parseCookie(request.headers.cookie ?? '')[SESSION_COOKIE];
    if (session !== undefined) this.checkOrigin(request);
    return session;
  }

  async findCaller(secret: string | undefined): Promise<Caller | null> {
    return secret === undefined ? null : this.store.accounts.authenticate(secret);
  }

  async requireCaller(secret: string | undefined): Promise<Caller> {
    const caller = await this.findCaller(secret);
    if (caller) return caller;
    throw new UnauthenticatedError(
      'You are not logged in. Log in, or send a valid API token as "Authorization: Bearer TOKEN".',
    );
  }
}
