import { buildSchema, graphql } from 'graphql';
import { expect, test } from 'vitest';
import { explain, UNREACHABLE } from './explain.ts';

const schema = buildSchema(`
  input Unit { id: String!, maxOutput: Float }
  input Given { maxRounds: Int, units: [Unit!] }
  type Query { run(input: Given): Int }
`);

async function explained(input) {
  const source = 'query ($input: Given) { run(input: $input) }';
  return explain({ graphQLErrors: (await graphql({ schema, source, variableValues: { input } })).errors });
}

test.each([
  [{ maxRounds: 1.5 }, 'Max rounds cannot be 1.5. Give a whole number.'],
  [{ maxRounds: 1e10 }, 'Max rounds cannot be 10000000000. Give a number nearer to zero.'],
  [{ units: [{ id: 'G8', maxOutput: 'a lot' }] }, 'Max output cannot be "a lot". Give a number.'],
  [{ units: [{ id: 8 }, { id: 8 }] }, 'Id cannot be 8. Give text.'],
  [{ units: [{ id: null }] }, 'Id has no value. Give one.'],
  [{ units: [{ maxOutput: 1 }] }, 'Id has no value. Give one.'],
  [{ unknown: 1 }, expect.stringContaining('Reload the page')],
])('GraphQL’s complaint about %j is put in plain words', async (input, message) => {
  expect(await explained(input)).toEqual(message);
});

test('the server’s own words pass, and without any the connection is blamed', () => {
  const failure = (message, code) => ({ graphQLErrors: [{ message, extensions: { code } }] });
  expect(explain(failure('Try again in a moment.', 'UNAVAILABLE'))).toBe('Try again in a moment.');
  expect(explain(failure('Cannot query field "x"', 'GRAPHQL_VALIDATION_FAILED'))).toContain('Reload the page');
  expect(explain({ graphQLErrors: [] })).toBe(UNREACHABLE);
});
