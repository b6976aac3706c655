import { execFileSync } from 'node:child_process';
import { chownSync, globSync } from 'node:fs';
import path from 'node:path';
import getPort from 'get-port';
import { findBinaries } from '../../packages/store/src/postgres/binaries.ts';
import { withConnection } from '../../packages/store/src/postgres/connection.ts';
import { unprivilegedUser } from '../../packages/store/src/postgres/system-user.ts';
import { temporaryFolder } from './processes.ts';

const PASSWORD = 'a/secret@of:the#database';

/**
 * A PostgreSQL that Stackelgrid does not manage: Debian's, which CI installs. A developer's machine without it gets the
 * embedded one's programs, run by hand.
 */
export async function startExternalPostgres() {
  const folder = temporaryFolder();
  const user = unprivilegedUser();
  const debian = globSync('/usr/lib/postgresql/{1[5-9],[2-9][0-9]}/bin/initdb').at(-1);
  const binaries = debian ? path.dirname(debian) : await findBinaries(folder.path, user);
  const port = await getPort({ host: '127.0.0.1' });
  if (user) chownSync(folder.path, user.uid, user.gid);
  const run = (program: string, args: string[]) =>
    execFileSync(path.join(binaries, program), ['-D', 'data', ...args], { ...user, cwd: folder.path, stdio: 'pipe' });

  execFileSync('sh', ['-c', 'cat > password'], { ...user, cwd: folder.path, input: PASSWORD });
  run('initdb', [
    '-U',
    'stackelgrid',
    '--pwfile=password',
    '--auth=scram-sha-256',
    '-E',
    'UTF8',
    '--locale=C',
    '--no-sync',
  ]);
  const options = `-p ${port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=`;
  const start = () => run('pg_ctl', ['start', '-w', '-l', 'log', '-o', options]);
  const stop = (mode = 'fast') => run('pg_ctl', ['stop', '-w', '-m', mode]);
  start();
  const url = `postgresql://stackelgrid:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}/`;
  await withConnection(`${url}postgres`, (client) => client.query('CREATE DATABASE stackelgrid'));
  return {
    port,
    password: PASSWORD,
    url: `${url}stackelgrid`,
    start,
    stop,
    remove() {
      stop('immediate');
      folder.remove();
    },
  };
}
