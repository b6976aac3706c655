import { readFileSync } from 'node:fs';
import { parseRunRequest, parseScenario } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import { describe, expect, test } from 'vitest';
import { bidFormat } from './bid-format.ts';
import { statusLook } from './titles.ts';
import { verdictOf } from './verdict.ts';

const example = (name) => parseScenario(JSON.parse(readFileSync(`examples/${name}.json`, 'utf8')));
const solve = (scenario, request) => solveRun(scenario, parseRunRequest(scenario, request));

function told(scenario, result) {
  const { headline, detail } = verdictOf(scenario, result);
  return `${headline} ${detail}`.replaceAll('\u00a0', ' ');
}

describe('a leader result', () => {
  const paper = example('paper30');
  const proven = solve(paper, { kind: 'leader', firm: 'A' });

  test('names the bid that matters, the idle units and the consumers who get nothing', () => {
    expect(told(paper, proven)).toBe(
      'Firm A can earn 37.53 $/h by bidding 35.83 $/MWh at G8. No other bids earn more. ' +
        'Bidding its costs, it would earn 13.53 $/h. G11 and G13 sell nothing at their bids. ' +
        'One-way limits hold lines at 0 MW, and 16 of 21 consumers get no power.',
    );
  });

  test('states the bound where the tolerance leaves room for a visibly higher profit', () => {
    expect(told(paper, { ...proven, bound: 37.9 })).toContain('No other bids earn more than 37.90 $/h.');
  });

  test.each([
    [{ status: 'local', bound: null }, 'better bids may exist'],
    [{ status: 'time_limit', bound: null }, 'stopped before it had an upper bound'],
    [{ status: 'time_limit', bound: 50 }, 'only that no bids earn more than 50.00 $/h'],
    [{ status: 'tie_dependent', bound: 50 }, 'Up to 50.00 $/h is possible, but only if the operator breaks a tie'],
  ])('claims no proof with %o', (changes, words) => {
    const text = told(paper, { ...proven, ...changes });
    expect(text).toContain(words);
    expect(text).not.toContain('No other bids');
    expect(statusLook(changes.status, 'leader').tone).toBe('caution');
  });
});

test('Nash bids are called an equilibrium only with that status', () => {
  const duopoly = example('duopoly');
  const result = solve(duopoly, { kind: 'nash' });
  expect(told(duopoly, result)).toMatch(/^In equilibrium/);
  for (const status of ['cycle', 'time_limit'])
    expect(told(duopoly, { ...result, status })).toMatch(/^No equilibrium was/);
});

test('a study counts its missing and unproven points', () => {
  const paper = example('paper30');
  const run = { kind: 'leader', firm: 'A' };
  const study = solve(paper, { kind: 'study', run, parameter: 'demandScale', values: [1, 1, 1] });
  const rows = [
    study.rows[0],
    { ...study.rows[1], status: 'time_limit' },
    { ...study.rows[2], status: 'failed', reason: 'Out of memory.', profit: null },
  ];
  expect(told(paper, { ...study, rows })).toBe(
    'Over 2 points, the leader’s profit is 37.53 $/h throughout. 1 further point gave no result; the table says why. 1 of these results is not proven.',
  );
});

test('a bid is never rounded onto the tie that it was moved off', () => {
  const show = bidFormat({ priceCap: 1000, demands: [], generators: [{ costIntercept: 10, bid: 30 }] });
  expect([29.99997, 30.0012, 999.9991, 30, 35.8312].map(show)).toEqual([
    '29.99997',
    '30.001',
    '999.999',
    '30.00',
    '35.83',
  ]);
});
