import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { useFolder } from '../support/per-test.ts';
import { ROOT, startProcess } from '../support/processes.ts';

const findDrift = (...args) =>
  startProcess(process.execPath, ['scripts/schema-drift.js', ...args], { cwd: ROOT }).ended;

test('the migrations match schema.prisma, and a difference would be found', async () => {
  const changed = path.join(useFolder(), 'schema.prisma');
  writeFileSync(
    changed,
    readFileSync(path.join(ROOT, 'prisma', 'schema.prisma'), 'utf8').replace('model Team {', '$&\n  motto String?'),
  );
  expect(await Promise.all([findDrift(), findDrift(changed)])).toMatchObject([
    { code: 0, stdout: '-- The migrations match the schema.\n' },
    { code: 1, stdout: expect.stringMatching(/ALTER TABLE "Team" ADD COLUMN +"motto"/) },
  ]);
});
