import { InputError } from '@stackelgrid/model';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'a part of the path is not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission is denied.',
  EPERM: 'permission is denied.',
  EBUSY: 'another program has it open. Close it there.',
  ENOSPC: 'the disk is full.',
};

/** Runs `action` on the file at `path`, so that whatever is wrong with the file is reported with its path. */
export async function atPath<T>(verb: 'read' | 'write', path: string, action: () => Promise<T>): Promise<T> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`Cannot ${verb} ${path}. ${error.message}`);
    const { code, syscall, message } = error as NodeJS.ErrnoException;
    if (code && syscall) throw new InputError(`Cannot ${verb} ${path}: ${REASONS[code] ?? message}`);
    throw error;
  }
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) console.error(`Warning: ${warning}`);
}
