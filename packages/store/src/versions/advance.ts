import { InputError, quote, type Resolution } from '@stackelgrid/model';
import type { Caller } from '../access/caller.ts';
import { writeAs, type Write } from '../access/write.ts';
import type { Database } from '../core.ts';
import { ConflictError, NotFoundError } from '../errors.ts';
import { hashOf } from '../hash.ts';
import { requireActive } from '../scenarios/read.ts';
import { checkedText } from '../text.ts';
import { appendVersion, type NewVersion } from './append.ts';
import { withContent } from './content-thread.ts';
import { LEAN, requireVersion, type Version } from './read.ts';
import type { Recipe } from './recipes.ts';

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

/** Resolutions that were chosen against another head could overwrite a value that their author never saw. */
export function resolutionsFor(
  head: Version,
  { expectedHeadId = head.id, resolutions = [] }: MergeInput,
): Resolution[] {
  return expectedHeadId === head.id ? resolutions : [];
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
 * Puts what `next` makes of the head on top of a branch, once however often the same request comes. If its recipe
 * leaves nothing to save, the head is returned.
 */
export function advanceBranch(
  caller: Caller,
  { teamId, scenarioId }: Pick<Version, 'teamId' | 'scenarioId'>,
  request: BranchInput,
  next: (
    write: Write,
    head: Version,
  ) => Promise<Pick<NewVersion, 'message' | 'event'> & { recipe: Recipe; merged?: Version }>,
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
    const { recipe, merged, ...draft } = await next(write, head);
    const parents = merged ? [head, merged] : [head];
    const content = await withContent(
      write,
      'make',
      recipe,
      parents.map(({ contentHash }) => contentHash),
    );
    if (!content) return head;
    if ('conflicts' in content) throw new ConflictError(content.conflicts, head.id);
    return appendVersion(write, { ...draft, content, scenario, branch, parents, idempotency });
  });
}
