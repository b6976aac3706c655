import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import {
  access,
  chmod,
  constants,
  lchown,
  mkdir,
  readdir,
  readFile,
  rename,
  rm,
  stat,
  writeFile,
} from 'node:fs/promises';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@stackelgrid/model';
import getPort from 'get-port';
import { findBinaries, installedVersion } from './binaries.ts';
import { withConnection } from './connection.ts';
import { unprivilegedUser, type SystemUser } from './system-user.ts';

export const CLUSTER_FOLDER = 'postgres';
const ROLE = 'stackelgrid';
const LOG_FILE = 'server.log';
const PASSWORD_FILE = 'password';
/** No other setting of the operator's, and none of their secrets, reaches PostgreSQL. */
const PASSED_VARIABLES = /^(PGDATA|LC_ALL|PATH|TZ|SYSTEMROOT|COMSPEC)$/i;
const START_SECONDS = 120;
/** How long a server that is on its way down, or the orphans of a killed one, may take to let go of the folder. */
const HANDOVER_MS = 15_000;

/** One PostgreSQL server and its files, in `<dataDir>/postgres`. Callers keep `start` and `stop` from overlapping. */
export class Cluster {
  readonly #dataDir: string;
  readonly #folder: string;
  readonly #user: SystemUser | undefined;

  constructor(dataDir: string) {
    this.#dataDir = path.resolve(dataDir);
    this.#folder = path.join(this.#dataDir, CLUSTER_FOLDER);
    this.#user = unprivilegedUser([this.#folder, this.#dataDir]);
  }

  /** Creates and starts the server where needed; one that already runs on this folder is reused. Returns its URL. */
  async start(port?: number): Promise<string> {
    if (!existsSync(this.#folder)) await this.#create();
    await access(this.#file(PASSWORD_FILE), constants.R_OK).catch((cause: unknown) => {
      throw new InputError(
        `${this.#folder} is not a database of Stackelgrid that this user may read. Run as its owner, or choose another --data-dir.`,
        { cause },
      );
    });
    await this.#checkVersion();
    const deadline = Date.now() + HANDOVER_MS;
    for (;;) {
      const running = await this.runningUrl();
      if (running) return running;
      try {
        return await this.#launch(port ?? (await getPort({ host: '127.0.0.1' })));
      } catch (cause) {
        const log = (await readFile(this.#file(LOG_FILE), 'utf8').catch(() => '')).trim().split('\n').slice(-4);
        const inHandover = /already exists|still in use|already in use/.test(log.join('\n'));
        if (cause instanceof InputError) throw cause;
        if (!inHandover || Date.now() > deadline) {
          throw new InputError(`PostgreSQL did not start in ${this.#folder}. Its log ends:\n${log.join('\n')}`, {
            cause,
          });
        }
        await sleep(200);
      }
    }
  }

  async stop(): Promise<void> {
    if (await this.runningUrl()) await this.#run(this.#folder, 'pg_ctl', ['stop', '--wait', '--mode=fast']);
  }

  /** The URL of the server on this very folder, if one answers. */
  async runningUrl(): Promise<string | undefined> {
    const port = (await this.#readPidFile())?.port;
    if (!port) return undefined;
    const url = await this.#url(port);
    const name = await withConnection(url, (client) =>
      client.query<{ cluster_name: string }>('SHOW cluster_name'),
    ).then(
      ({ rows }) => rows[0].cluster_name,
      () => undefined,
    );
    return name === (await identify(this.#folder)) ? url : undefined;
  }

  /** Builds beside the final place and renames, so that an interrupted first start leaves nothing half made. */
  async #create(): Promise<void> {
    const partial = `${this.#folder}.partial`;
    await rm(partial, { recursive: true, force: true });
    await mkdir(path.join(partial, 'cluster'), { recursive: true, mode: 0o700 });
    await writeFile(path.join(partial, PASSWORD_FILE), randomBytes(24).toString('hex'), { mode: 0o600 });
    await this.#claim(partial);
    const options = [`--username=${ROLE}`, `--pwfile=../${PASSWORD_FILE}`, '--auth=scram-sha-256'];
    const locale = ['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
    await this.#run(path.join(partial, 'cluster'), 'initdb', [...options, ...locale]);
    await rename(path.join(partial, PASSWORD_FILE), path.join(partial, 'cluster', PASSWORD_FILE));
    await rename(path.join(partial, 'cluster'), this.#folder);
    await rm(partial, { recursive: true });
  }

  /** PostgreSQL opens only the files of its own major version. */
  async #checkVersion(): Promise<void> {
    const found = Number.parseInt(await readFile(this.#file('PG_VERSION'), 'utf8').catch(() => ''));
    const ours = Number.parseInt(await installedVersion());
    if (Number.isNaN(found) || found === ours) return;
    const remedy =
      found > ours
        ? 'It comes from a newer release of Stackelgrid. Upgrade Stackelgrid.'
        : 'Back it up with the release that made it, and restore that into a new folder.';
    throw new InputError(
      `${this.#folder} is of PostgreSQL ${found}, and this release has ${ours}. ${remedy} Nothing was changed.`,
    );
  }

  async #launch(port: number): Promise<string> {
    await this.#forgetStrangerPid();
    if (existsSync(this.#file(LOG_FILE))) await rename(this.#file(LOG_FILE), this.#file(`${LOG_FILE}.old`));
    await this.#claim(this.#folder);
    const settings = [
      `port=${port}`,
      'listen_addresses=127.0.0.1',
      'unix_socket_directories=',
      'max_connections=300',
      'log_checkpoints=off',
      `cluster_name=${await identify(this.#folder)}`,
    ];
    const options = settings.map((setting) => `-c ${setting}`).join(' ');
    await this.#run(this.#folder, 'pg_ctl', [
      'start',
      '--wait',
      `--timeout=${START_SECONDS}`,
      '-l',
      LOG_FILE,
      '-o',
      options,
    ]);
    return this.#url(port);
  }

  /** After a reboot, or in a copied folder, the recorded process id may be another program's, and would bar the start. */
  async #forgetStrangerPid(): Promise<void> {
    const pid = (await this.#readPidFile())?.pid;
    if (!pid || process.platform !== 'linux') return;
    const isStranger = await identify(`/proc/${pid}/cwd`).then(
      async (workingFolder) => workingFolder !== (await identify(this.#folder)),
      (error: NodeJS.ErrnoException) => error.code === 'ENOENT',
    );
    if (isStranger) await rm(this.#file('postmaster.pid'), { force: true });
  }

  /** Hands the folder to the user that PostgreSQL runs as; it may have been copied or unpacked by root. */
  async #claim(folder: string): Promise<void> {
    await chmod(folder, 0o700);
    const user = this.#user;
    if (!user || (await stat(folder)).uid === user.uid) return;
    for (const entry of await readdir(folder, { recursive: true }))
      await lchown(path.join(folder, entry), user.uid, user.gid);
    await lchown(folder, user.uid, user.gid);
  }

  async #run(folder: string, program: string, args: string[]): Promise<void> {
    const binaries = await findBinaries(this.#dataDir, this.#user);
    // The other user may have no right to pass the folder's parents (root's home, say), but can use a working folder.
    const address = this.#user && process.platform === 'linux' ? '/proc/self/cwd' : folder;
    const env: NodeJS.ProcessEnv = { ...process.env, LC_ALL: 'C', PGDATA: address };
    for (const name of Object.keys(env)) if (!PASSED_VARIABLES.test(name)) env[name] = undefined;
    // Detached, so that Ctrl-C cannot cut it off half way. Waits for the exit alone: the server may inherit the pipe.
    const child = spawn(path.join(binaries, program), args, {
      ...this.#user,
      cwd: folder,
      env,
      detached: true,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const complaint = text(child.stderr);
    const [code] = (await once(child, 'exit')) as [number | null];
    if (code !== 0) throw new Error(`${program} failed: ${(await complaint).trim()}`);
  }

  async #readPidFile(): Promise<{ pid: number; port: number } | undefined> {
    const lines = (await readFile(this.#file('postmaster.pid'), 'utf8').catch(() => undefined))?.split('\n');
    return lines && { pid: Number(lines[0]), port: Number(lines[3]) };
  }

  async #url(port: number): Promise<string> {
    return `postgresql://${ROLE}:${await readFile(this.#file(PASSWORD_FILE), 'utf8')}@127.0.0.1:${port}/postgres`;
  }

  #file(name: string): string {
    return path.join(this.#folder, name);
  }
}

/** Stays the same when a folder is renamed, and differs in a copy. */
async function identify(folder: string): Promise<string> {
  const { dev, ino } = await stat(folder, { bigint: true });
  return `stackelgrid-${dev}-${ino}`;
}
