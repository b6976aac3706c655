import { execFileSync } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import path from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { connectAs } from '../support/client.ts';
import { paperMarket } from '../support/markets.ts';
import { useFolder } from '../support/per-test.ts';
import { outputOf, ROOT, startProcess, type ProcessOptions } from '../support/processes.ts';
import { USER_SHELL } from './user-shell.ts';

export const isRoot = process.getuid?.() === 0;
export const ORDINARY_USER = isRoot ? { uid: 65534, gid: 65534 } : {};

/** An empty private folder, and a way to run commands in it as its owner. */
export function useProject(user: Pick<ProcessOptions, 'uid' | 'gid'> = {}) {
  const folder = useFolder();
  const isOther = user.uid !== undefined;
  const handOver = () => isOther && execFileSync('chown', ['-R', `${user.uid}:${user.gid}`, folder]);
  const start = (command: string, args: string[], env = {}) =>
    startProcess(command, args, {
      ...user,
      cwd: folder,
      env: { ...USER_SHELL, ...(isOther && { HOME: folder }), ...env },
    });
  const run = (command: string, args: string[], env = {}) => outputOf(start(command, args, env).ended);
  const bin = path.join(folder, 'node_modules', '.bin', 'stackelgrid');
  handOver();
  return {
    folder,
    bin,
    run,
    async startService(args: string[], env = {}) {
      const service = start(bin, args, env);
      onTestFinished(async () => void (await service.signal('SIGTERM')));
      return { ...service, url: (await service.printed(/ready at (\S+)\n/))[1] };
    },
    copyTarball() {
      copyFileSync(inject('tarball'), path.join(folder, 'package.tgz'));
      return './package.tgz';
    },
    /** The workspace may lie where this user cannot reach. */
    copyNode() {
      copyFileSync(process.execPath, path.join(folder, 'node'));
      return path.join(folder, 'node');
    },
    /** Of what is committed. */
    cloneRepository() {
      execFileSync('git', ['clone', '--quiet', '--bare', '--no-hardlinks', ROOT, path.join(folder, 'stackelgrid.git')]);
      handOver();
      return `git+file://${folder}/stackelgrid.git`;
    },
  };
}

/** Pages with their scripts, GraphiQL, and a run through the queue. */
export async function expectWholePlatform(url: string, token: string) {
  const page = await (await fetch(`${url}/login`)).text();
  const assets = [...new Set(page.match(/\/_next\/static\/[^"\\]+/g))];
  expect(assets.length).toBeGreaterThan(0);
  for (const route of [...assets, '/graphiql', '/scenarios/any/history']) {
    const response = await fetch(url + route, {
      headers: { cookie: `stackelgrid_session=${token}` },
      redirect: 'manual',
    });
    await response.arrayBuffer();
    expect([route, response.status]).toEqual([route, 200]);
  }
  const user = connectAs(url, token);
  const { versionId } = await user.importScenario(paperMarket());
  const run = await user.awaitRun(await user.startRun('startLeaderRun', { versionId, firm: 'A' }));
  expect(run).toMatchObject({ status: 'optimal', profit: expect.closeTo(37.53, 2) });
}
