import { readFileSync } from 'node:fs';
import { parseRunRequest, parseScenario } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import { expect, test } from 'vitest';
import { compareResults } from './comparison.ts';

test('prices are compared only at buses with power, as the others are not unique', () => {
  const scenario = parseScenario(JSON.parse(readFileSync('examples/paper30.json', 'utf8')));
  const solved = (request) => ({ scenario, result: solveRun(scenario, parseRunRequest(scenario, request)) });
  const tables = compareResults(solved({ kind: 'clearing' }), solved({ kind: 'leader', firm: 'A' }));
  expect(tables.find(({ subject }) => subject === 'Bus')).toMatchObject({
    rows: [{ name: '8', change: expect.closeTo(2.67, 2) }],
    same: 5,
  });
});

const cleared = (name, changes) => {
  const scenario = parseScenario({ ...JSON.parse(readFileSync(`examples/${name}.json`, 'utf8')), ...changes });
  return { scenario, result: solveRun(scenario, { kind: 'clearing' }) };
};

test('a surplus that has no value is left blank, with the reason', () => {
  const [totals] = compareResults(cleared('pjm5-fixed'), cleared('pjm5-fixed', { priceCap: 500 }));
  const row = (name) => totals.rows.find((each) => each.name === `${name} ($/h)`);
  expect(row('Consumer surplus')).toMatchObject({ first: null, second: expect.any(Number), change: null });
  expect(row('Consumers pay').change).toBeCloseTo(0, 6);
  expect(totals.note).toContain('no value');
});

test("a day's totals are never set against an hour's rates", () => {
  const tables = compareResults(cleared('day-with-storage'), cleared('duopoly'));
  const compared = tables.flatMap(({ rows }) => rows.filter(({ change }) => change !== null));
  expect(compared.map(({ name }) => name)).toEqual(['Mean price paid ($/MWh)']);
});
