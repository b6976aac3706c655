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
