import { seededRandom } from '@stackelgrid/market/algebra';
import { strategicGenerators } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { clearMarket } from '../core.ts';
import { example, market, paid, seeds } from '../local/testing/markets.ts';
import { solveRun } from '../run.ts';
import { randomMarket } from '../testing/random-market.ts';
import { withAnalysis } from './analysis.ts';

/** The analysis of firm A's bids, given in the order of its generators. */
function analyse(scenario, values, options = {}) {
  const bids = strategicGenerators(scenario, 'A').map(({ generator }, i) => ({
    generatorId: generator.id,
    bid: values[i],
  }));
  const outcome = { bids, clearing: clearMarket(scenario, { bids }), competitive: clearMarket(scenario), warnings: [] };
  return withAnalysis(scenario, ['A'], outcome, options);
}

const ends = ({ bidRanges }) => bidRanges.map(({ low, high }) => [low, high]);
const near = (value) => expect.closeTo(value, 3);
const unit = (id, firm, maxOutput, costIntercept) => ({ id, bus: '1', firm, maxOutput, costIntercept, maxBid: 100 });
const demand = (quantity) => [{ id: 'D', bus: '1', quantity }];

describe('bid ranges', () => {
  test("hold all three of the paper's answers for buses 11 and 13, and one bid for bus 8", () => {
    const { bids, bidRanges } = solveRun(example('paper30'), { kind: 'leader', firm: 'A' });
    expect(bidRanges.map(({ generatorId }) => generatorId)).toEqual(['G8', 'G11', 'G13']);
    expect(bidRanges[0].high - bidRanges[0].low).toBeLessThan(1e-3);
    expect(bidRanges[0].low).toBeCloseTo(bids[0].bid, 3);
    for (const [range, published] of [
      [bidRanges[1], [40, 36.09, 39.99]],
      [bidRanges[2], [29.8, 20, 0]],
    ]) {
      expect(range.low).toBeLessThanOrEqual(Math.min(...published));
      expect(range.high).toBeGreaterThanOrEqual(Math.max(...published));
    }
  });

  test('end at the price, for a full unit and for an idle one', () => {
    // B sets the price of 40. The full unit stays full up to that bid, and the idle one idle down to it.
    const generators = [unit('Full', 'A', 30, 10), unit('Idle', 'A', 30, 60), unit('Rival', 'B', 200, 40)];
    expect(ends(analyse(market({ generators, demands: demand(100) }), [10, 60]))).toEqual([
      [0, near(40)],
      [near(40), 100],
    ]);
  });

  test.each([1, 400])('stay clear of a tie at a bid limit, on %i buses', (count) => {
    // At its highest bid the unit ties with the rival, and could lose its sales.
    const generators = [{ ...unit('Full', 'A', 30, 10), maxBid: 40 }, unit('Rival', 'B', 200, 40)];
    const buses = seeds(count).map((index) => ({ id: String(index + 1) }));
    const lines = buses.slice(1).map(({ id }) => ({ id, from: '1', to: id, reactance: 0.1 }));
    const [[low, high]] = ends(analyse(market({ buses, lines, generators, demands: demand(100) }), [10]));
    expect([low, high]).toEqual([0, near(40)]);
    expect(high).toBeLessThan(40);
  });

  test('allow for the slope', () => {
    // At its 30 MW the unit's offer is its bid + 0.5·30, which meets the price of 40 at a bid of 25.
    const generators = [{ ...unit('Full', 'A', 30, 10), costSlope: 0.5 }, unit('Rival', 'B', 200, 40)];
    expect(ends(analyse(market({ generators, demands: demand(100) }), [10]))).toEqual([[0, near(25)]]);
  });

  test('are one bid for a unit that sets the price, though a far bid pays the same', () => {
    // A's profit is a parabola about 21.25, so bids of 15 and 27.5 pay alike.
    expect(ends(analyse(example('duopoly'), [15]))).toEqual([[15, 15]]);
  });

  test('go on where the output jumps but the profit does not', () => {
    // The unit's cost is the price, so it earns nothing whether it runs or not.
    const generators = [unit('Even', 'A', 30, 40), unit('Rival', 'B', 200, 40)];
    expect(ends(analyse(market({ generators, demands: demand(100) }), [10]))).toEqual([[0, 100]]);
  });

  test('shrink to the bids themselves, with a warning, once the run is stopped', () => {
    const stopped = analyse(example('paper30'), [35, 30, 30], { shouldStop: () => true, curveGeneratorId: 'G8' });
    expect(ends(stopped)).toEqual([
      [35, 35],
      [30, 30],
      [30, 30],
    ]);
    expect(stopped).toMatchObject({ profitCurve: null, warnings: [expect.stringContaining('stopped')] });
  });

  test('on random markets and bids, pay the same all through, and not just past their ends', () => {
    let wide = 0;
    for (const seed of seeds(200)) {
      const scenario = randomMarket(seed, { buses: 6, generators: 6, demands: 4 });
      if (clearMarket(scenario).status !== 'optimal') continue;
      const units = strategicGenerators(scenario, 'A');
      const random = seededRandom(seed);
      const { bids, bidRanges } = analyse(
        scenario,
        units.map(({ minBid, maxBid }) => minBid + random() * (maxBid - minBid)),
      );
      const profit = paid(scenario, 'A', bids);
      bidRanges.forEach(({ generatorId, low, high }, index) => {
        const change = (bid) =>
          Math.abs(paid(scenario, 'A', bids, { [generatorId]: bid }) - profit) / Math.max(1, Math.abs(profit));
        for (const share of [0, random(), random(), 1])
          expect(change(low + share * (high - low)), `seed ${seed}`).toBeLessThan(1e-6);
        const beyond = [low - 0.05, high + 0.05].filter(
          (bid) => bid >= units[index].minBid && bid <= units[index].maxBid,
        );
        for (const bid of beyond) expect(change(bid), `seed ${seed}`).toBeGreaterThan(1e-9);
        if (high - low > 1) wide++;
      });
    }
    expect(wide).toBeGreaterThan(100);
  });
});

describe('the profit curve', () => {
  test('is the closed form, across the whole range and through the chosen bid', () => {
    // With B at cost, A sells q = (110 − 2·bid)/3 at bid + q, until it sells nothing from a bid of 55.
    const { profitCurve, bids } = solveRun(example('duopoly'), { kind: 'leader', firm: 'A', curveGeneratorId: 'GA' });
    expect(profitCurve).toMatchObject({ generatorId: 'GA', firm: 'A' });
    const sampled = profitCurve.points.map(({ bid }) => bid);
    expect(sampled).toEqual(sampled.toSorted((a, b) => a - b));
    expect(sampled).toEqual(expect.arrayContaining([0, bids[0].bid, 100]));
    for (const { bid, output, price, profit } of profitCurve.points) {
      const sold = Math.max(0, (110 - 2 * bid) / 3);
      expect([output, price, profit]).toEqual([sold, 55 - sold / 2, 45 * sold - sold ** 2].map(near));
    }
  });

  test('is left out unless asked for', () => {
    expect(solveRun(example('duopoly'), { kind: 'leader', firm: 'A' }).profitCurve).toBeNull();
  });
});
