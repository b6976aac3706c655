import type { Core, Database, Scope } from '../core.ts';
import { ForbiddenError, notFound } from '../errors.ts';
import type { Role } from '../generated/client.ts';
import type { Caller, Person } from './caller.ts';
import { once } from './receipts.ts';

/** A transaction that holds one team's lock. */
export interface Write<Actor extends Person | null = Person> {
  core: Core;
  tx: Database;
  teamId: string;
  /** `null` for the operator and for workers. */
  actor: Actor;
  auditHead: { sequence: number; hash: string };
}

export type AnyWrite = Write<Person | null>;

const RANKS: Record<Role, number> = { VIEWER: 0, EDITOR: 1, ADMIN: 2 };

export function isAtLeast(role: Role, needed: Role): boolean {
  return RANKS[role] >= RANKS[needed];
}

export function transact<T>(core: Core, work: (tx: Database) => Promise<T>): Promise<T> {
  return core.db.$transaction(work, { maxWait: 20_000, timeout: 120_000 });
}

/** Every write to a team begins here, so its writes happen one after another in all processes. */
export async function lockTeam<Actor extends Person | null>(
  { core, tx }: Scope,
  teamId: string,
  actor: Actor,
): Promise<Write<Actor>> {
  const [auditHead] = await tx.$queryRaw<Write['auditHead'][]>`
    SELECT "auditSequence" AS sequence, "auditHash" AS hash FROM "Team" WHERE id = ${teamId} FOR NO KEY UPDATE`;
  if (!auditHead) throw notFound('team');
  return { core, tx, teamId, actor, auditHead };
}

/** Work waits in line here and not in the database, where a busy team would tie up every connection of the pool. */
export function inTurn<T>({ turns }: Core, line: string, work: () => Promise<T>): Promise<T> {
  const result = (turns.get(line) ?? Promise.resolve()).then(work);
  const turn = result
    .catch(() => undefined)
    .then(() => {
      if (turns.get(line) === turn) turns.delete(line);
    });
  turns.set(line, turn);
  return result;
}

/** Takes a lock that comes before the team's, as an account's does. */
type LockFirst = (tx: Database) => Promise<unknown> | undefined;

/** A write that nobody's rights bear on, such as a worker's. */
export function writeAsSystem<T>(
  core: Core,
  teamId: string,
  work: (write: Write<null>) => Promise<T>,
  lockFirst?: LockFirst,
): Promise<T> {
  return inTurn(core, teamId, () =>
    transact(core, async (tx) => {
      await lockFirst?.(tx);
      return work(await lockTeam({ core, tx }, teamId, null));
    }),
  );
}

export function checkMayWrite(caller: Caller): void {
  if (caller.readOnly) throw new ForbiddenError('This token is read-only. Use a token with full scope.');
}

/** For a write that needs no role, such as founding a team. */
export async function writeAsAnyone<T>(caller: Caller, work: (scope: Scope) => Promise<T>): Promise<T> {
  checkMayWrite(caller);
  const { core } = caller;
  return transact(core, (tx) => once(caller, tx, () => work({ core, tx })));
}

/** The one rule of writing. The role is read under the lock, so a write cannot slip past a removal. */
export async function writeAs<T>(
  caller: Caller,
  teamId: string,
  needed: Role,
  work: (write: Write, role: Role) => Promise<T>,
  lockFirst?: LockFirst,
): Promise<T> {
  checkMayWrite(caller);
  return writeAsSystem(
    caller.core,
    teamId,
    async (write) => {
      const member = await write.tx.member.findUnique({ where: { teamId_userId: { teamId, userId: caller.user.id } } });
      if (!member) throw notFound('team');
      return once(caller, write.tx, () => {
        if (!isAtLeast(member.role, needed)) {
          throw new ForbiddenError(`This needs the ${needed.toLowerCase()} role. Ask one of the team's admins.`);
        }
        return work({ ...write, actor: caller.user }, member.role);
      });
    },
    lockFirst,
  );
}

/** Refuses ahead of costly work that must not hold the lock. The write itself checks again. */
export function checkRole(caller: Caller, teamId: string, needed: Role): Promise<void> {
  return writeAs({ ...caller, repeatable: undefined }, teamId, needed, () => Promise.resolve());
}
