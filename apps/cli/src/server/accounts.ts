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
    withOperator(url, async (operator) => {
      const secret = await operator.issueToken({ email, name, readOnly });
      if (!(await operator.isVouched(email))) {
        console.error(
          `Someone signed up as ${email}, and shares this account. If that may not be the address's owner, ` +
            'run reset-password with --revoke-tokens, and then make a new token.',
        );
      }
      return secret;
    }),
  );
  console.log(token);
}

/** A password is never an argument, where other users of the machine and the shell's history would see it. */
export async function resetPassword(
  flags: SettingFlags & { email: string; passwordStdin?: boolean; revokeTokens?: boolean },
): Promise<void> {
  const settings = readSettings(flags);
  const { email, passwordStdin, revokeTokens } = flags;
  const password = passwordStdin
    ? (await text(process.stdin)).replace(/\r?\n$/, '')
    : randomBytes(15).toString('base64url');
  const tokens = await withDatabase(settings, {}, (url) =>
    withOperator(url, (operator) => operator.resetPassword({ email, password, revokeTokens })),
  );
  if (tokens > 0) console.error(`The account's API tokens (${tokens}) still work. --revoke-tokens ends them.`);
  console.error(`The password of ${email} ${passwordStdin ? 'has been changed.' : 'is now:'}`);
  if (!passwordStdin) console.log(password);
}
