import { existsSync, rmSync } from 'node:fs';
import { open, rename, type FileHandle } from 'node:fs/promises';
import { InputError } from '@stackelgrid/model';
import { restoreBackup, writeBackup } from '@stackelgrid/store/postgres';
import { reportAudit } from './audit.ts';
import { describeDatabase } from './database.ts';
import { withDatabase, withOperator } from './operator.ts';
import { readSettings, type SettingFlags } from './settings.ts';

const STANDARD_STREAM = '-';

export async function backUp(file: string, flags: SettingFlags & { overwrite?: boolean }): Promise<void> {
  const settings = readSettings(flags);
  if (file !== STANDARD_STREAM && existsSync(file) && !flags.overwrite) {
    throw new InputError(`${file} exists. Choose another name, or add --overwrite.`);
  }
  if (file === STANDARD_STREAM && process.stdout.isTTY)
    throw new InputError('A backup is binary. Redirect it, or name a file.');
  const { rows } = await withDatabase(settings, {}, (url) =>
    file === STANDARD_STREAM ? writeBackup(url, process.stdout) : writeBackupFile(url, file),
  ).catch((cause: NodeJS.ErrnoException) => {
    throw cause.syscall === 'write'
      ? new InputError(`The backup was not written whole: ${cause.message}.`, { cause })
      : cause;
  });
  console.error(`Backed up ${rows} rows from ${describeDatabase(settings)}.`);
}

export async function restore(file: string, flags: SettingFlags): Promise<void> {
  const settings = readSettings(flags);
  const input = file === STANDARD_STREAM ? process.stdin : (await openFile(file, 'r')).createReadStream();
  await withDatabase(settings, { mustExist: false }, async (url) => {
    const { rows, createdAt, warnings } = await restoreBackup(url, input);
    for (const warning of warnings) console.error(`Warning: ${warning}`);
    console.error(`Restored ${rows} rows, as of ${createdAt}, into ${describeDatabase(settings)}.`);
    reportAudit(await withOperator(url, (operator) => operator.verifyAudit({})));
  });
}

/** The file gets its name only once it is whole and on disk. Only its owner may read it: it holds every team's data. */
async function writeBackupFile(databaseUrl: string, file: string): ReturnType<typeof writeBackup> {
  const partial = `${file}.${process.pid}.partial`;
  const handle = await openFile(partial, 'wx', file);
  process.once('exit', () => rmSync(partial, { force: true }));
  try {
    const summary = await writeBackup(databaseUrl, handle.createWriteStream({ flush: true }));
    await rename(partial, file).catch(refuse(file));
    return summary;
  } finally {
    await handle.close();
  }
}

function openFile(file: string, mode: 'r' | 'wx', shownAs = file): Promise<FileHandle> {
  return open(file, mode, 0o600).catch(refuse(shownAs));
}

function refuse(file: string) {
  return (cause: Error): never => {
    throw new InputError(`Cannot use ${file}: ${cause.message.replace(/^\w+: |,.*$/g, '')}.`, { cause });
  };
}
