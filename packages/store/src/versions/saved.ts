import { visibleTo, type Caller } from '../access/caller.ts';
import { LEAN, type Version } from './read.ts';

/** Tells a caller whose answer was lost whether their request made a version. */
export function findSavedVersion(caller: Caller, scenarioId: string, key: string): Promise<Version | null> {
  const where = { scenarioId, authorId: caller.user.id, idempotencyKey: key.trim(), ...visibleTo(caller) };
  return caller.core.db.version.findFirst({ where, omit: LEAN });
}
