import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { ADMIN, postgresPid } from '../support/per-test.ts';
import { ROOT } from '../support/processes.ts';
import { expectWholePlatform, isRoot, ORDINARY_USER, useProject } from './installation.ts';

const PAPER = 'node_modules/stackelgrid/examples/paper30.json';

const LIBRARY_USER = `
import { readFileSync } from 'node:fs';
import { InputError, readScenario, solve } from 'stackelgrid';
import { writeScenario } from 'stackelgrid/formats';
import { parseScenario } from 'stackelgrid/model';
import * as solver from 'stackelgrid/solver';

const { scenario } = await readScenario({ fileName: 'paper30.json', bytes: readFileSync('${PAPER}') });
const workbook = await readScenario({ fileName: 'paper30.xlsx', bytes: (await writeScenario(scenario, 'xlsx')).bytes });
const result = solve(parseScenario(workbook.scenario), { kind: 'leader', firm: 'A' }, { threads: 2 });
if (result.status === 'optimal') console.log(result.profit.toFixed(2));
try {
  // @ts-expect-error A leader run names its firm.
  solver.solve(scenario, { kind: 'leader' });
} catch (error) {
  console.log(error instanceof InputError);
}
// @ts-expect-error A bus has no such field.
scenario.buses[0].voltage;
`;

async function expectLibrary({ folder, run }) {
  writeFileSync(path.join(folder, 'use.mts'), LIBRARY_USER);
  const modules = path.join(ROOT, 'node_modules');
  const flags = ['--strict', '--module', 'nodenext', '--types', 'node', '--typeRoots', path.join(modules, '@types')];
  await useProject().run(process.execPath, [
    path.join(modules, 'typescript', 'bin', 'tsc'),
    ...flags,
    path.join(folder, 'use.mts'),
  ]);
  expect(await run('node', ['use.mjs'])).toBe('37.53\ntrue');
}

describe.each([['an ordinary user', ORDINARY_USER], ...(isRoot ? [['root', {}]] : [])])('%s', (_, user) => {
  test.each(['tarball', 'git URL'])(
    'installs from a %s, solves a case, uses the library and serves the platform',
    async (source) => {
      const project = useProject(user);
      const { bin, run } = project;
      const spec = source === 'tarball' ? project.copyTarball() : project.cloneRepository();
      await run('npm', ['install', '--prefix', '.', '--prefer-offline', spec]);

      expect(JSON.parse(await run(bin, ['leader', PAPER, '--firm', 'A', '--json'])).profit).toBeCloseTo(37.53, 2);
      await expectLibrary(project);

      const killed = await project.startService(['serve', '--port', '0']);
      const token = await run(bin, ['token', '--email', ADMIN]);
      // On an older Node.js this kills a launcher, and the server must go with it.
      await killed.signal('SIGKILL');
      const server = await project.startService(['serve', '--port', new URL(killed.url).port]);
      await expectWholePlatform(server.url, token);
      expect(await server.signal('SIGINT')).toMatchObject({ code: 0 });
      expect(postgresPid(path.join(project.folder, 'stackelgrid-data'))).toBeUndefined();
    },
  );
});
