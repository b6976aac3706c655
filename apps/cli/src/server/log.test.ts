import { expect, test } from 'vitest';
import { createLog } from './log.ts';

function logged(logFormat, error) {
  let text = '';
  createLog({ logLevel: 'info', logFormat }, { write: (line) => (text += line) }).error({ error }, 'It failed');
  return text;
}

test.each(['json', 'text'])('a %s log gives an error and its cause on one line, without secrets', (format) => {
  const cause = Object.assign(new Error('No postgresql://user:se@cret@localhost/db\nhere'), {
    client: { password: 'cret' },
  });
  const text = logged(format, new Error('Outer', { cause }));
  expect(text).toMatch(/^.*Outer.*No postgresql:\/\/user:\*\*\*@localhost\/db.*\n$/);
  expect(text).not.toContain('cret');
});

test('an error that is its own cause does not stop the log', () => {
  const error = new Error('Round');
  error.cause = error;
  expect(JSON.parse(logged('json', error))).toMatchObject({
    level: 'error',
    msg: 'It failed',
    error: { message: 'Round' },
  });
});
