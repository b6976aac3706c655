import { randomBytes } from 'node:crypto';
import type { Caller, Person } from '../access/caller.ts';
import { writeAsAnyone } from '../access/write.ts';
import type { Core, Database, Scope } from '../core.ts';
import { ForbiddenError } from '../errors.ts';
import type { Credential } from '../generated/client.ts';
import { sha256 } from '../hash.ts';
import { notify } from '../live/hub.ts';

export const DAY_MS = 86_400_000;
const SESSION_DAYS = 30;
/** Writing `lastUsedAt` on every request would turn each read into a write. */
const LAST_USED_PRECISION_MS = 60_000;

/** With 256 random bits, a fast hash keeps a secret as well as a slow one. */
export function newSecret(prefix = ''): { secret: string; secretHash: string } {
  const secret = prefix + randomBytes(32).toString('base64url');
  return { secret, secretHash: sha256(secret) };
}

export function unexpired() {
  return { OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
}

/**
 * Puts the changes to one person's password, credentials and teams in one order, in all processes. It is always
 * taken before any team's lock, so two writes cannot wait for each other.
 */
export async function lockAccount(tx: Database, userId: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtext(${`account ${userId}`}))`;
}

/** The caller's credential is checked again under the lock, so that it cannot leave an heir as it is being revoked. */
export function writeToAccount<T>(caller: Caller, work: (scope: Scope) => Promise<T>): Promise<T> {
  return writeAsAnyone(caller, async (scope) => {
    await lockAccount(scope.tx, caller.user.id);
    if ((await scope.tx.credential.count({ where: { id: caller.credentialId } })) === 0) {
      throw new ForbiddenError('This session or token has just been revoked. Log in again.');
    }
    return work(scope);
  });
}

/**
 * For the event of someone's entry into a team. With it, the team's chain has every token that can reach the team. It
 * needs the account's lock.
 */
export async function tokensBroughtBy(tx: Database, userId: string) {
  const where = { userId, kind: 'TOKEN', ...unexpired() } as const;
  const tokens = await tx.credential.findMany({ where, orderBy: { createdAt: 'asc' } });
  return tokens.map(({ id, readOnly }) => ({ tokenId: id, readOnly }));
}

export async function createCredential(
  db: Database,
  fields: Pick<Credential, 'userId' | 'kind' | 'name' | 'readOnly' | 'expiresAt'>,
): Promise<{ credential: Credential; secret: string }> {
  const { secret, secretHash } = newSecret(fields.kind === 'TOKEN' ? 'sg_' : '');
  return {
    credential: await db.credential.create({ data: { ...fields, secretHash, hint: secret.slice(-4) } }),
    secret,
  };
}

export async function createSession(db: Database, userId: string): Promise<{ secret: string; expiresAt: Date }> {
  await db.credential.deleteMany({ where: { userId, kind: 'SESSION', expiresAt: { lt: new Date() } } });
  const expiresAt = new Date(Date.now() + SESSION_DAYS * DAY_MS);
  const { secret } = await createCredential(db, { userId, kind: 'SESSION', name: '', readOnly: false, expiresAt });
  return { secret, expiresAt };
}

/** Also ends the subscriptions that were opened with them. */
export async function deleteCredentials(
  db: Database,
  where: { userId: string; kind: Credential['kind']; id?: string | { not: string } },
): Promise<number> {
  const { count } = await db.credential.deleteMany({ where });
  await notify(db, { topic: 'access', userId: where.userId });
  return count;
}

type Holder = Pick<Credential, 'id' | 'readOnly' | 'lastUsedAt'> & { user: Person };

/** Who holds this session's or token's secret, if anyone does. */
export async function authenticate(core: Core, secret: string): Promise<Caller | null> {
  // Every request begins here, and Prisma would take two statements.
  const [credential] = await core.db.$queryRaw<(Holder | undefined)[]>`
    SELECT c.id, "readOnly", "lastUsedAt", json_build_object('id', u.id, 'email', u.email, 'name', u.name) AS user
    FROM "Credential" c JOIN "User" u ON u.id = c."userId"
    WHERE "secretHash" = ${sha256(secret)} AND ("expiresAt" IS NULL OR "expiresAt" > ${new Date()})`;
  if (!credential) return null;
  const { id, user, readOnly, lastUsedAt } = credential;
  if (!lastUsedAt || Date.now() - lastUsedAt.getTime() > LAST_USED_PRECISION_MS) {
    await core.db.credential.updateMany({ where: { id }, data: { lastUsedAt: new Date() } });
  }
  return { core, user, credentialId: id, secret, readOnly, loaders: new Map() };
}
