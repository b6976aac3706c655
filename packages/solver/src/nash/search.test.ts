import { clamp, seededRandom } from '@stackelgrid/market/algebra';
import { REGRET_TOLERANCE, strategicGenerators } from '@stackelgrid/model';
import { expect, test } from 'vitest';
import { withBids } from '../bids.ts';
import { example, market, paid, seeds, stopAfter } from '../local/testing/markets.ts';
import { solveRun } from '../run.ts';
import { randomMarket } from '../testing/random-market.ts';

const nash = (scenario, more = {}, hooks = {}) => solveRun(scenario, { kind: 'nash', ...more }, hooks);
const sizeOf = (profit) => Math.max(1, Math.abs(profit));
const passes = ({ profit, regret }) => regret !== null && regret <= REGRET_TOLERANCE * sizeOf(profit);

/** No deviation that is tried, near or far, gains more than the regret; and the status follows from the regrets. */
function expectTrueClaims(scenario, { status, firms, bids }, tries, note = '') {
  expect(status === 'equilibrium', note).toBe(firms.every(passes));
  const random = seededRandom(1);
  for (const { id, profit, regret } of firms) {
    expect(profit, note).toBe(paid(scenario, id, bids));
    if (regret === null) continue;
    for (let attempt = 0; attempt < tries; attempt++) {
      const changes = strategicGenerators(scenario, id).map(({ generator, minBid, maxBid }) => {
        const { bid } = bids.find(({ generatorId }) => generatorId === generator.id);
        return [
          generator.id,
          clamp(bid + (2 * random() - 1) * (maxBid - minBid) * 10 ** -(attempt % 4), minBid, maxBid),
        ];
      });
      expect(paid(scenario, id, bids, Object.fromEntries(changes)), note).toBeLessThanOrEqual(
        profit + regret + 1e-7 * sizeOf(profit),
      );
    }
  }
}

test('the duopoly has its closed form', () => {
  const result = nash(example('duopoly'));
  expect(result).toMatchObject({ status: 'equilibrium', cycle: null, warnings: [] });
  for (const { bid } of result.bids) expect(bid).toBeCloseTo(160 / 7, 3);
  for (const { output } of result.clearing.generators) expect(output).toBeCloseTo(180 / 7, 3);
  expect(result.clearing.buses[0].price).toBeCloseTo(340 / 7, 3);
  expect(result.marketPower.meanPrice.competitive).toBeCloseTo(40, 6);
});

test('three equal firms have theirs', () => {
  // Each faces two rivals' slopes and demand's, so its markup is q/3: p = 10 + 4q/3 = 100 − 3q gives q = 270/13.
  const firms = ['A', 'B', 'C'].map((id) => ({ id }));
  const generators = firms.map(({ id }) => ({
    id,
    bus: '1',
    firm: id,
    maxOutput: 100,
    costIntercept: 10,
    costSlope: 1,
  }));
  const result = nash(
    market({ firms, generators, demands: [{ id: 'D', bus: '1', priceIntercept: 100, priceSlope: 1 }] }),
  );
  expect(result.status).toBe('equilibrium');
  for (const { bid } of result.bids) expect(bid).toBeCloseTo(10 + 90 / 13, 3);
});

test('a firm that is not listed keeps its bids', () => {
  const result = nash(example('duopoly'), { firms: ['A'] });
  expect(result.status).toBe('equilibrium');
  expect(result.bids).toEqual([{ generatorId: 'GA', bid: expect.closeTo(21.25, 4) }]);
});

test("the paper's market has an equilibrium at both leaders' profits", () => {
  const result = nash(example('paper30'));
  expect(result.status).toBe('equilibrium');
  expect(result.firms.map(({ profit }) => profit)).toEqual([expect.closeTo(37.53, 2), expect.closeTo(827.86, 2)]);
});

test('the thin line gives a cycle, and the bids of least regret', () => {
  const scenario = example('thin-line');
  const result = nash(scenario);
  const { status, cycle, rounds, firms } = result;
  expect(status).toBe('cycle');
  const [first, last] = [rounds[cycle.firstRound - 1], rounds[cycle.lastRound - 1]];
  expect(last.round - first.round).toBeGreaterThan(1);
  expect(last.bids).toMatchObject(first.bids.map(({ bid }) => ({ bid: expect.closeTo(bid, 2) })));
  const worst = (list) => Math.max(...list.map(({ profit, regret }) => regret / sizeOf(profit)));
  expect(worst(firms)).toBe(Math.min(...rounds.map((round) => worst(round.firms))));
  expect(new Set(rounds.map(({ step }) => step)).size).toBeGreaterThan(1);
  expectTrueClaims(scenario, result, 100);
});

test('with two-way lines, where plain best responses circle, damping finds bids that pass', () => {
  const scenario = example('paper30-two-way');
  const result = nash(scenario);
  expect(result.status).toBe('equilibrium');
  expect(result.rounds.filter(({ attempt }) => attempt === 1).some(({ firms }) => firms.every(passes))).toBe(false);
  expectTrueClaims(scenario, result, 100);
  for (const { id, profit, regret } of result.firms) {
    const reply = solveRun(withBids(scenario, result.bids), { kind: 'leader', firm: id, method: 'interior-point' });
    expect(reply.profit).toBeLessThanOrEqual(profit + regret + 1e-6 * profit);
  }
});

test('a price war is followed all the way round', () => {
  // Neither can serve the 60 MW alone. Each undercuts the other until selling the last 20 MW at the cap pays more.
  const generators = ['A', 'B'].map((id) => ({ id, bus: '1', firm: id, maxOutput: 40, costIntercept: 10, bid: 100 }));
  const lines = ['west', 'east'].map((from) => ({ id: from, from, to: '1', reactance: 0.1, maxFlow: 35 }));
  const scenario = market({
    priceCap: 100,
    buses: [{ id: '1' }, { id: 'west' }, { id: 'east' }],
    lines,
    generators: generators.map((generator, index) => ({ ...generator, bus: lines[index].from })),
    demands: [{ id: 'D', bus: '1', quantity: 60 }],
  });
  const result = nash(scenario);
  expect(result.status).toBe('cycle');
  expect(result.cycle).not.toBeNull();
  expectTrueClaims(scenario, result, 40);
});

test('a firm whose profit rests on a tie moves off it', () => {
  // A's unit and its line are both full at 20 MW, so at a bid of 10 any price from 10 to the town's 60 would clear there.
  const scenario = market({
    buses: [{ id: 'town' }, { id: '1' }],
    lines: [{ id: 'L', from: '1', to: 'town', reactance: 0.1, maxFlow: 20 }],
    generators: [{ id: 'G', bus: '1', firm: 'A', maxOutput: 20, costIntercept: 10 }],
    demands: [{ id: 'D', bus: 'town', priceIntercept: 100, priceSlope: 2 }],
  });
  expect(nash(scenario).rounds[0]).toMatchObject({ bids: [{ bid: 10 }], firms: [{ regret: expect.closeTo(0, 2) }] });
  expect(nash(scenario)).toMatchObject({
    status: 'equilibrium',
    bids: [{ bid: expect.closeTo(60, 1) }],
    firms: [{ profit: expect.closeTo(1000, 0) }],
    warnings: [],
  });
  const capped = { ...scenario, generators: [{ ...scenario.generators[0], maxBid: 30 }] };
  expect(nash(capped)).toMatchObject({
    status: 'equilibrium',
    warnings: [expect.stringContaining('firm "A" rests on a tie')],
  });
});

test('with no time, nothing is claimed', () => {
  const { status, firms } = nash(example('duopoly'), { timeLimit: 0 });
  expect(status).toBe('time_limit');
  expect(firms.map(({ regret }) => regret)).toEqual([null, null]);
});

test('wherever it is stopped, its claims hold', () => {
  const scenario = example('thin-line');
  for (const calls of [1, 2, 3, 5, 8, 13, 21, 34, 55, 89]) {
    const result = nash(scenario, {}, { shouldStop: stopAfter(calls) });
    expect(result.status).toBe('time_limit');
    expectTrueClaims(scenario, result, 20);
  }
});

test('an infeasible market names its cause', () => {
  expect(nash(example('infeasible'))).toMatchObject({
    status: 'infeasible',
    reason: expect.stringContaining('Feeder'),
  });
});

test('on random markets, no regret is ever beaten', () => {
  const statuses = seeds(150).map((seed) => {
    const scenario = randomMarket(seed);
    const result = nash(scenario);
    if (!('reason' in result)) expectTrueClaims(scenario, result, 16, `seed ${seed}`);
    return result.status;
  });
  expect(statuses.filter((status) => status === 'equilibrium').length).toBeGreaterThan(110);
  expect(statuses).toContain('cycle');
});
