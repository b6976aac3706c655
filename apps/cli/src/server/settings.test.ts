import { readFileSync } from 'node:fs';
import path from 'node:path';
import { InputError } from '@stackelgrid/model';
import { expect, test } from 'vitest';
import { misspeltSettings, readSettings, VARIABLES } from './settings.ts';

test('the defaults open nothing to others', () => {
  expect(readSettings({}, { STACKELGRID_HOST: '' })).toMatchObject({
    host: '127.0.0.1',
    openSignUp: false,
    trustedProxies: 0,
    metricsToken: undefined,
    dataDir: path.resolve('stackelgrid-data'),
  });
});

test('a flag outranks its variable', () => {
  const env = { PORT: '1', STACKELGRID_CONCURRENCY: '3', STACKELGRID_PUBLIC_URL: 'https://Grid.example.org:443/' };
  expect(readSettings({ port: '0' }, env)).toMatchObject({
    port: 0,
    concurrency: 3,
    publicUrl: 'https://grid.example.org',
  });
});

test('an empty flag, as from an unset shell variable, does not fall back to the default', () => {
  expect(() => readSettings({ dataDir: '' }, {})).toThrow(new InputError('--data-dir must not be empty.'));
});

test('every bad setting is named at once, without its value', () => {
  const env = {
    DATABASE_URL: 'mysql://user:secret@localhost/db',
    STACKELGRID_PUBLIC_URL: 'https://example.org/grid',
    STACKELGRID_OPEN_SIGN_UP: 'maybe',
    STACKELGRID_METRICS_TOKEN: 'secret',
  };
  expect(() => readSettings({ port: '70000' }, env)).toThrow(
    new InputError(
      [
        'DATABASE_URL must look like postgresql://USER:PASSWORD@HOST:5432/DATABASE, with special characters percent-encoded.',
        '--port must be a whole number from 0 to 65535.',
        'STACKELGRID_PUBLIC_URL must be an address without a path, such as https://grid.example.org.',
        'STACKELGRID_OPEN_SIGN_UP must be true or false.',
        'STACKELGRID_METRICS_TOKEN must have at least 16 characters.',
      ].join('\n'),
    ),
  );
});

test('a database on a Unix socket is accepted', () => {
  const url = 'postgresql://stackelgrid@/stackelgrid?host=/run/postgresql';
  expect(readSettings({}, { DATABASE_URL: url }).databaseUrl).toBe(url);
});

test('a misspelt variable gets a warning', () => {
  expect(
    misspeltSettings({ STACKELGRID_OPEN_SIGNUP: '1', STACKELGRID_HOST: 'localhost', STACKELGRID_SERVICE_PORT: '80' }),
  ).toEqual(['STACKELGRID_OPEN_SIGNUP is not a setting, and is ignored. Did you mean STACKELGRID_OPEN_SIGN_UP?']);
});

test("the manual's table lists exactly these settings", () => {
  const manual = readFileSync(new URL('../../../../docs/operations.md', import.meta.url), 'utf8');
  expect(Array.from(manual.matchAll(/^\| `([A-Z_]+)`/gm), ([, variable]) => variable)).toEqual(VARIABLES);
});
