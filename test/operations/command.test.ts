import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { PAPER_FILE } from '../support/markets.ts';
import { useFolder } from '../support/per-test.ts';
import { runCli } from '../support/processes.ts';

/** Which sources and packages the built command loads, in any thread. The bundle names each in a comment. */
async function sourcesLoadedBy(args) {
  const record = path.join(useFolder(), 'loaded');
  const hook = `import { appendFileSync } from 'node:fs'; import { registerHooks } from 'node:module';
    registerHooks({ load(url, context, next) { appendFileSync(${JSON.stringify(record)}, url + '\\n'); return next(url, context); } });`;
  await runCli(args, { env: { NODE_OPTIONS: `--import data:text/javascript,${encodeURIComponent(hook)}` } });
  const files = readFileSync(record, 'utf8').match(/^file:.*/gm);
  return files.flatMap((file) => [
    file,
    ...(readFileSync(new URL(file), 'utf8').match(/^\/\/ (apps|packages|node_modules)\/.*/gm) ?? []),
  ]);
}

test('solving loads no server code', async () => {
  const serverCode = expect.stringMatching(
    /packages\/store|apps\/(api|worker)|node_modules\/(pg|next|express|graphql|@prisma)/,
  );
  const solving = await sourcesLoadedBy(['leader', PAPER_FILE, '--firm', 'A']);
  expect(solving).toContainEqual(expect.stringContaining('packages/solver/src/leader'));
  expect(solving).not.toContainEqual(serverCode);
  expect(await sourcesLoadedBy(['worker', '--port', 'none'])).toContainEqual(serverCode);
});

test.each([
  [['--help'], 0],
  [[], 2],
  [['nonsense'], 2],
  [['token'], 2],
  [['audit', 'verify', '--unknown'], 2],
  [['restore', 'no-such.backup'], 2],
  [['token', '--email', 'admin@example.org', '--data-dir', PAPER_FILE], 2],
])('%j exits with %i', async (args, code) => {
  expect(await runCli(args)).toMatchObject({ code, stderr: expect.not.stringContaining('    at ') });
});
