import { InputError, type Conflict } from '@stackelgrid/model';

// Expected refusals. Their messages, like that of any InputError, are written for the user.

/** Says the same of what does not exist and of what the caller may not see. */
export class NotFoundError extends InputError {
  override name = 'NotFoundError';
}

export class ForbiddenError extends InputError {
  override name = 'ForbiddenError';
}

export class LimitError extends InputError {
  override name = 'LimitError';
}

export class ConflictError extends InputError {
  override name = 'ConflictError';
  readonly conflicts: Conflict[];
  readonly headVersionId: string;

  constructor(conflicts: Conflict[], headVersionId: string) {
    const count = conflicts.length === 1 ? 'one place' : `${conflicts.length} places`;
    super(`The changes clash with the branch in ${count}. Nothing was saved: send them again with resolutions.`);
    this.conflicts = conflicts;
    this.headVersionId = headVersionId;
  }
}

/** Why a run failed, in words for the user. */
export class RunFailure extends Error {
  override name = 'RunFailure';
}

export function notFound(noun: string): NotFoundError {
  return new NotFoundError(`There is no such ${noun}, or you are not in its team. Check the id.`);
}

export async function required<T>(found: Promise<T | null>, noun: string): Promise<T> {
  const value = await found;
  if (value === null) throw notFound(noun);
  return value;
}
