import type { Command } from 'commander';
import { onServerNode } from './runtime.ts';

export function addServerCommands(program: Command): void {
  onPort(
    onData(program, 'serve', 'run the platform: database, API, web app and a worker'),
    'the port (default: 4000; 0 picks a free one)',
  )
    .option('--no-worker', 'leave the runs to separate `stackelgrid worker` processes')
    .action(onServerNode(async (flags) => (await import('./serve.ts')).serve(flags)));

  onPort(
    onData(program, 'worker', "solve the platform's queued runs"),
    'serve health checks and metrics on this port',
  ).action(onServerNode(async (flags) => (await import('./work.ts')).work(flags)));

  onData(program, 'token', 'print a new API token, creating the account if it is new')
    .requiredOption('--email <address>', "the account's email address")
    .option('--name <name>', "the token's name in the account's list")
    .option('--read-only', 'a token that can change nothing')
    .action(onServerNode(async (flags) => (await import('./accounts.ts')).printToken(flags)));

  onData(program, 'reset-password', 'give an account a new password, and print it')
    .requiredOption('--email <address>', "the account's email address")
    .option('--password-stdin', 'read the password from standard input')
    .option('--revoke-tokens', "also revoke all the account's API tokens")
    .action(onServerNode(async (flags) => (await import('./accounts.ts')).resetPassword(flags)));

  onData(
    program.command('audit').description('work with the audit trail'),
    'verify',
    "recompute every team's hash chain and versions",
  )
    .option('--team <id>', 'only this team')
    .option('--head <sequence:hash>', "also check that the team's chain still holds a head noted earlier")
    .option('--json', 'print JSON')
    .action(onServerNode(async (flags) => (await import('./audit.ts')).verifyAudit(flags)));

  onData(program, 'backup', 'write all data to one file; the server may keep running')
    .argument('<file>', 'the backup, or - for standard output')
    .option('--overwrite', 'replace the file if it exists')
    .action(onServerNode(async (file, flags) => (await import('./backups.ts')).backUp(file, flags)));

  onData(program, 'restore', 'fill a new database from a backup, and verify its audit trail')
    .argument('<file>', 'the backup, or - for standard input')
    .action(onServerNode(async (file, flags) => (await import('./backups.ts')).restore(file, flags)));
}

function onData(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .option(
      '--data-dir <dir>',
      'the folder of the embedded database, unless DATABASE_URL is set (default: ./stackelgrid-data)',
    );
}

function onPort(command: Command, portHelp: string): Command {
  return command
    .option('--port <number>', portHelp)
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--concurrency <number>', 'runs solved at once (default: one a core, at most 4)');
}
