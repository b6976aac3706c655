import {
  InputError,
  mergeScenarios,
  quote,
  type Resolution,
  type Scenario as Network,
  type Sides,
} from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { writeAs, type Write } from '../access/write.ts';
import type { Database } from '../core.ts';
import { ConflictError, NotFoundError } from '../errors.ts';
import { hashOf } from '../hash.ts';
import { requireActive } from '../scenarios/read.ts';
import { checkedText } from '../text.ts';
import { appendVersion, type NewVersion } from './append.ts';
import { LEAN, requireVersion, type Version } from './read.ts';

export interface BranchInput {
  branch: string;
  /** The branch that was meant, as another may have taken its name. */
  branchId?: string;
  idempotencyKey?: string;
}

export interface MergeInput {
  resolutions?: Resolution[];
  /** The head that the resolutions were chosen against. */
  expectedHeadId?: string;
}

export async function requireVersionOf(caller: Caller, scenarioId: string, versionId: string): Promise<Version> {
  const version = await requireVersion(caller, versionId);
  if (version.scenarioId === scenarioId) return version;
  throw new InputError('That version belongs to another scenario. Check the two ids.');
}

export async function requireHead(db: Database, scenarioId: string, name: string) {
  const branch = await db.branch.findUnique({ where: { scenarioId_name: { scenarioId, name } } });
  if (!branch) throw new NotFoundError(`There is no branch ${quote(name)}. Create it first, or check its name.`);
  return { branch, head: await db.version.findUniqueOrThrow({ where: { id: branch.headId }, omit: LEAN }) };
}

export function mergeOrRefuse(sides: Sides<Network>, head: Version, input: MergeInput): Network {
  // Resolutions that were chosen against another head could overwrite a value that their author never saw.
  const isCurrent = (input.expectedHeadId ?? head.id) === head.id;
  const { scenario, conflicts } = mergeScenarios(sides, isCurrent ? input.resolutions : []);
  if (conflicts.length > 0) throw new ConflictError(conflicts, head.id);
  return scenario;
}

async function findEarlier(
  { tx, actor }: Write,
  scenarioId: string,
  idempotency: NonNullable<NewVersion['idempotency']>,
) {
  const { idempotencyKey, requestHash } = idempotency;
  const earlier = await tx.version.findUnique({
    where: { scenarioId_authorId_idempotencyKey: { scenarioId, authorId: actor.id, idempotencyKey } },
    omit: LEAN,
  });
  if (!earlier || earlier.requestHash === requestHash) return earlier;
  throw new InputError(`That idempotency key saved version ${earlier.number} from another request. Use a new key.`);
}

/**
 * Puts what `next` makes of the head on top of a branch, once however often the same request comes. If it makes
 * nothing, the head is returned.
 */
export function advanceBranch(
  caller: Caller,
  { teamId, scenarioId }: Pick<Version, 'teamId' | 'scenarioId'>,
  request: BranchInput,
  next: (
    write: Write,
    head: Version,
  ) => Promise<(Pick<NewVersion, 'network' | 'message' | 'event'> & { merged?: Version }) | null>,
): Promise<Version> {
  return writeAs(caller, teamId, 'EDITOR', async (write) => {
    const key = request.idempotencyKey;
    const idempotency =
      key === undefined
        ? undefined
        : { idempotencyKey: checkedText(key, 'The idempotency key', 200), requestHash: hashOf(request) };
    const earlier = idempotency && (await findEarlier(write, scenarioId, idempotency));
    if (earlier) return earlier;
    const scenario = await requireActive(write, scenarioId);
    const { branch, head } = await requireHead(write.tx, scenarioId, request.branch);
    if ((request.branchId ?? branch.id) !== branch.id) {
      throw new NotFoundError(
        `The branch ${quote(branch.name)} was deleted, and another has its name. Save to a new branch.`,
      );
    }
    const made = await next(write, head);
    if (!made) return head;
    const { merged, ...draft } = made;
    const parents = merged ? [head, merged] : [head];
    return appendVersion(write, { ...draft, scenario, branch, parents, idempotency });
  });
}
