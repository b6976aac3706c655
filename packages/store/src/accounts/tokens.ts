import type { Caller, Person } from '../access/caller.ts';
import type { Scope } from '../core.ts';
import { NotFoundError } from '../errors.ts';
import type { Credential } from '../generated/client.ts';
import { checkedRange, checkedText } from '../text.ts';
import { createCredential, DAY_MS, deleteCredentials, unexpired, writeToAccount } from './credentials.ts';
import { recordInEveryTeam } from './people.ts';

export type ApiToken = Omit<Credential, 'secretHash'>;

interface NewToken {
  name: string;
  readOnly: boolean;
  expiresInDays?: number;
}

export function listApiTokens({ core, user }: Caller): Promise<ApiToken[]> {
  const where = { userId: user.id, kind: 'TOKEN', ...unexpired() } as const;
  return core.db.credential.findMany({ where, omit: { secretHash: true }, orderBy: { createdAt: 'desc' } });
}

export async function issueToken(
  scope: Scope,
  { owner, actor }: { owner: Person; actor: Person | null },
  { name, readOnly, expiresInDays }: NewToken,
): Promise<{ apiToken: ApiToken; secret: string }> {
  const days = expiresInDays === undefined ? undefined : checkedRange(expiresInDays, 'expiresInDays', 1, 3650);
  const { credential, secret } = await createCredential(scope.tx, {
    userId: owner.id,
    kind: 'TOKEN',
    name: checkedText(name, "The token's name", 200),
    readOnly,
    expiresAt: days === undefined ? null : new Date(Date.now() + days * DAY_MS),
  });
  const token = `a ${readOnly ? 'read-only' : 'full'} API token`;
  await recordInEveryTeam(scope, owner.id, actor, {
    action: 'TOKEN_CREATED',
    summary: actor ? `Created ${token}.` : `The operator gave ${owner.email} ${token}.`,
    details: { tokenId: credential.id, readOnly },
  });
  return { apiToken: credential, secret };
}

export function createApiToken(caller: Caller, input: NewToken) {
  return writeToAccount(caller, (scope) => issueToken(scope, { owner: caller.user, actor: caller.user }, input));
}

export function revokeApiToken(caller: Caller, { tokenId }: { tokenId: string }): Promise<{ id: string }> {
  const { user } = caller;
  return writeToAccount(caller, async (scope) => {
    if ((await deleteCredentials(scope.tx, { userId: user.id, kind: 'TOKEN', id: tokenId })) === 0) {
      throw new NotFoundError('You have no such token. Check the id.');
    }
    const event = { action: 'TOKEN_REVOKED', summary: 'Revoked an API token.', details: { tokenId } } as const;
    await recordInEveryTeam(scope, user.id, user, event);
    return { id: tokenId };
  });
}

/** The operator's doing. */
export async function revokeAllTokens(scope: Scope, owner: Person): Promise<void> {
  const where = { userId: owner.id, kind: 'TOKEN' } as const;
  const tokens = await scope.tx.credential.findMany({ where: { ...where, ...unexpired() } });
  await deleteCredentials(scope.tx, where);
  const summary = `The operator revoked an API token of ${owner.email}.`;
  for (const { id: tokenId } of tokens) {
    await recordInEveryTeam(scope, owner.id, null, { action: 'TOKEN_REVOKED', summary, details: { tokenId } });
  }
}
