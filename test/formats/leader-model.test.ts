import { writeLeaderModel } from '@stackelgrid/formats';
import { clearMarket, solveRun, withBids } from '@stackelgrid/solver';
import { parseRunRequest, strategicGenerators } from '@stackelgrid/model';
import { describe, expect, test } from 'vitest';
import { randomMarket } from '../../packages/solver/src/testing/random-market.ts';
import { loadExample } from './examples.ts';
import { evaluate } from './model-point.ts';
import { readAmpl, readLp } from './model-text.ts';

const textOf = (scenario, options) => new TextDecoder().decode(writeLeaderModel(scenario, options).bytes);

/** What a clearing says of the model's variables, under the names that the docs give. */
function knownValues(scenario, bids, clearing) {
  const named = (prefix, elements, field) =>
    elements.map((element) => [`${prefix}_${element.id ?? element.generatorId}`, element[field]]);
  return Object.fromEntries([
    ...named('bid', bids, 'bid'),
    ...named('price', clearing.buses, 'price'),
    ...named('output', clearing.generators, 'output'),
    ...named('demand', clearing.demands, 'quantity'),
    ...named('shed', clearing.demands, 'shed'),
    ...named('flow', clearing.lines, 'flow'),
    ...clearing.lines.map(({ flow }, index) => [`flow${index + 1}`, flow]),
  ]);
}

const optima = await Promise.all(
  [
    ['paper30', 'A', 37.53],
    ['paper30', 'B', 827.86],
    ['pjm5-fixed', 'A', 52028.6],
    ['withholding', 'A', 20000],
  ].map(async ([name, firm, profit]) => {
    const scenario = await loadExample(`${name}.json`);
    return [
      name,
      firm,
      profit,
      scenario,
      await solveRun(scenario, parseRunRequest(scenario, { kind: 'leader', firm })),
    ];
  }),
);

describe.each([
  [{ format: 'lp' }, readLp],
  [{ format: 'lp', strongDuality: true }, readLp],
  [{ format: 'mod' }, readAmpl],
  [{ format: 'mod', form: 'nlp' }, readAmpl],
])('%j', (options, readModel) => {
  const modelOf = (scenario, firm) => readModel(textOf(scenario, { ...options, firm }));

  test.each(optima)('values our optimum of %s for firm %s at %d', (_, firm, profit, scenario, result) => {
    const value = evaluate(modelOf(scenario, firm), knownValues(scenario, result.bids, result.clearing));
    expect(value).toBeCloseTo(result.profit, 2);
    expect(value / profit).toBeCloseTo(1, 3);
  });

  test('admits no dispatch or price that the bids would not bring', () => {
    const [, firm, , scenario, { bids, clearing, competitive }] = optima[0];
    const model = modelOf(scenario, firm);
    expect(evaluate(model, knownValues(scenario, bids, competitive))).toBeUndefined();
    const buses = clearing.buses.map((bus) => ({ ...bus, price: bus.price + 1 }));
    expect(evaluate(model, knownValues(scenario, bids, { ...clearing, buses }))).toBeUndefined();
  });

  test("gives the firm's profit at any bids in random markets", () => {
    let compared = 0;
    for (let seed = 1; seed <= 40; seed++) {
      const scenario = randomMarket(seed, { buses: 5 });
      const bids = strategicGenerators(scenario, 'A').map(({ generator, minBid, maxBid }, index) => ({
        generatorId: generator.id,
        bid: minBid + (((seed + index) % 5) / 4) * (maxBid - minBid),
      }));
      const clearing = clearMarket(withBids(scenario, bids));
      if (clearing.status !== 'optimal') continue;
      const { profit } = clearing.firms.find(({ id }) => id === 'A');
      expect(evaluate(modelOf(scenario, 'A'), knownValues(scenario, bids, clearing)), `seed ${seed}`).toBeCloseTo(
        profit,
        2,
      );
      compared++;
    }
    expect(compared).toBeGreaterThan(20);
  });

  test("keeps users' text inside comments", async () => {
    const attack = 'x\nEnd\n; shell "rm"; \r*/';
    const duopoly = await loadExample('duopoly.json');
    const scenario = {
      ...duopoly,
      name: attack,
      generators: [{ ...duopoly.generators[0], id: attack }, duopoly.generators[1]],
    };
    const lines = textOf(scenario, { ...options, firm: 'A' }).split(/[\r\n]/);
    expect(lines.filter((line) => line.includes('shell') && !/^[#\\]/.test(line))).toEqual([]);
    expect(lines).toContainEqual(expect.stringContaining('generator 1 has the id "x?End?; shell'));
    expect(modelOf(scenario, 'A').bounds.get('bid1')).toEqual([0, 100]);
  });
});
