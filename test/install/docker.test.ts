// Needs no Docker engine: it takes the commands and settings from the two files, and runs them as plain processes.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import getPort from 'get-port';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { startExternalPostgres } from '../support/external-postgres.ts';
import { ADMIN } from '../support/per-test.ts';
import { ROOT } from '../support/processes.ts';
import { expectWholePlatform, ORDINARY_USER, useProject } from './installation.ts';

const dockerfile = readFileSync(path.join(ROOT, 'Dockerfile'), 'utf8').replaceAll('\\\n', '');
const { services } = parse(readFileSync(path.join(ROOT, 'docker-compose.yml'), 'utf8'), { merge: true });
const imageEnvironment = Object.fromEntries(
  Array.from(dockerfile.matchAll(/^ENV (?!PATH)(\w+)=(.*)$/gm), ([, ...pair]) => pair),
);
const [, installCommand] = /(npm install .*?) +&&/.exec(dockerfile);
const [healthProgram, ...healthArgs] = JSON.parse(/^HEALTHCHECK .*CMD (.*)$/m.exec(dockerfile)[1]);

/** As Compose fills in `${NAME:-default}` and `${NAME:?complaint}`. */
function interpolate(environment, given) {
  const fill = (_, name, kind, rest) => {
    if (kind === '?' && !given[name]) throw new Error(rest);
    return given[name] ?? rest;
  };
  return Object.fromEntries(
    Object.entries(environment).map(([name, text]) => [name, text.replace(/\$\{(\w+):([-?])(.*?)\}/g, fill)]),
  );
}

test('no Docker service starts without a password of the operator’s own', () => {
  for (const { environment } of Object.values(services))
    expect(() => interpolate(environment, {})).toThrow('Set POSTGRES_PASSWORD');
});

test("the Docker image's installation runs the server and two workers, and its health check follows the database", async () => {
  const postgres = await startExternalPostgres();
  onTestFinished(postgres.remove);
  const project = useProject(ORDINARY_USER);
  const tarball = project.copyTarball();
  await project.run('sh', ['-c', installCommand.replace('/package/*.tgz', tarball)]);

  // The image's Node.js is the one that runs these tests, and the containers' own addresses become ports on loopback.
  const PATH = `${path.dirname(project.copyNode())}${path.delimiter}/usr/bin`;
  const [server, ...workers] = await Promise.all(
    [services.server, services.worker, services.worker].map(async ({ command, environment }) => {
      const env = { ...imageEnvironment, ...interpolate(environment, { POSTGRES_PASSWORD: postgres.password }), PATH };
      env.DATABASE_URL = env.DATABASE_URL.replace('@postgres:5432/', `@127.0.0.1:${postgres.port}/`);
      Object.assign(env, { STACKELGRID_HOST: '127.0.0.1', PORT: String(await getPort({ host: '127.0.0.1' })) });
      return { ...(await project.startService(command, env)), env };
    }),
  );
  await expectWholePlatform(server.url, await project.run(project.bin, ['token', '--email', ADMIN], server.env));

  const health = () =>
    Promise.all(
      [server, ...workers].map(({ env }) =>
        project.run(healthProgram, healthArgs, env).then(
          () => 'healthy',
          () => 'unhealthy',
        ),
      ),
    );
  expect(await health()).toEqual(['healthy', 'healthy', 'healthy']);
  postgres.stop();
  expect(await health().finally(postgres.start)).toEqual(['unhealthy', 'unhealthy', 'unhealthy']);
  for (const service of [server, ...workers]) expect(await service.signal('SIGTERM')).toMatchObject({ code: 0 });
});
