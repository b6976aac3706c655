import { randomBytes } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { hasEmbeddedDatabase } from '@stackelgrid/store/postgres';
import { withDatabase, withOperator } from './operator.ts';
import { readSettings, type SettingFlags } from './settings.ts';

export async function printToken(
  flags: SettingFlags & { email: string; name?: string; readOnly?: boolean },
): Promise<void> {
  const settings = readSettings(flags);
  const { email, name, readOnly } = flags;
  if (!settings.databaseUrl && !hasEmbeddedDatabase(settings.dataDir))
    console.error(`Creating a database in ${settings.dataDir}.`);
  const token = await withDatabase(settings, { mustExist: false }, (url) =>
    withOperator(url, (operator) => operator.issueToken({ email, name, readOnly })),
  );
  console.log(token);
}

/** A password is never an argument, where other users of the machine and the shell's history would see it. */
export async function resetPassword(flags: SettingFlags & { email: string; passwordStdin?: boolean }): Promise<void> {
  const settings = readSettings(flags);
  const { email, passwordStdin } = flags;
  const password = passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : randomBytes(15).toString('base64url');
  await withDatabase(settings, {}, (url) =>
    withOperator(url, (operator) => operator.resetPassword({ email, password })),
  );
  console.error(`The password of ${email} ${passwordStdin ? 'has been changed.' : 'is now:'}`);
  if (!passwordStdin) console.log(password);
}
