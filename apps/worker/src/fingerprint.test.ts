import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { solverFingerprint } from './fingerprint.ts';

const lockWith = (versions) =>
  JSON.stringify({
    packages: {
      'packages/solver': { dependencies: { heap: '^1.0.0' } },
      'node_modules/heap': { version: '1.0.0', dependencies: { compare: '*' } },
      'node_modules/compare': { version: versions.compare ?? '1.0.0' },
      'node_modules/express': { version: versions.express ?? '1.0.0' },
    },
  });

function fingerprintOf(more = {}) {
  const root = mkdtempSync(path.join(tmpdir(), 'fingerprint-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = { 'package-lock.json': lockWith({}), 'packages/solver/src/deep/core.ts': 'a\nb\n', ...more };
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
    writeFileSync(path.join(root, file), text);
  }
  return solverFingerprint(root);
}

test.each([
  ['packages/solver/src/deep/core.ts', 'a\nc\n', true],
  ['packages/market/src/parts/ramps.ts', '', true],
  ['packages/model/src/horizon.ts', '', true],
  ['package-lock.json', lockWith({ compare: '1.0.1' }), true],
  ['package-lock.json', lockWith({ express: '1.0.1' }), false],
  ['packages/solver/src/deep/core.ts', 'a\r\nb\r\n', false],
  ['packages/solver/src/core.test.ts', '', false],
  ['packages/solver/src/testing/markets.ts', '', false],
  ['packages/formats/src/read.ts', '', false],
])('the fingerprint follows the code that decides a result, and nothing else: %s', (file, text, changes) => {
  expect(fingerprintOf({ [file]: text }) !== fingerprintOf()).toBe(changes);
});
