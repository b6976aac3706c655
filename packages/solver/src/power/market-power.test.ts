import { describe, expect, test } from 'vitest';
import { clearMarket } from '../core.ts';
import { example, market } from '../local/testing/markets.ts';
import { marketPower } from './market-power.ts';

function powerAt(scenario, bids) {
  const listed = Object.entries(bids).map(([generatorId, bid]) => ({ generatorId, bid }));
  return marketPower(scenario, clearMarket(scenario), clearMarket(scenario, { bids: listed }));
}

const near = (value) => expect.closeTo(value, 6);
const compared = (competitive, strategic) => ({
  competitive: near(competitive),
  strategic: near(strategic),
  change: near(strategic - competitive),
});

describe('the duopoly, with A bidding 25', () => {
  // Each unit's marginal cost is 10 + q, and demand is 100 − p.
  // At cost: 2(p − 10) = 100 − p, so p = 40, and each sells 30 for a profit of 30²/2 = 450.
  // Now: (p − 25) + (p − 10) = 100 − p, so p = 45; A sells 20, and B 35.
  const power = powerAt(example('duopoly'), { GA: 25 });

  test('consumers pay 5 more for each of 5 MW less', () => {
    expect(power.buses).toEqual([{ id: '1', priceChange: near(5) }]);
    expect(power.meanPrice).toEqual(compared(40, 45));
    expect(power.demand).toEqual(compared(60, 55));
    expect(power.consumerPayment).toEqual(compared(40 * 60, 45 * 55));
    expect(power.consumerSurplus).toEqual(compared(60 ** 2 / 2, 55 ** 2 / 2));
  });

  test('the rival gains more than the firm that withholds', () => {
    // A: 35·20 − 20²/2 = 500. B: 35²/2 = 612.5.
    expect(power.firms.map(({ profitChange }) => profitChange)).toEqual([near(50), near(162.5)]);
    expect(power.producerSurplus).toEqual(compared(900, 1112.5));
  });

  test('the welfare lost is what consumers lose less what firms gain', () => {
    expect(power.welfareLoss).toBeCloseTo(287.5 - 212.5, 6);
  });

  test('A withholds 10 MW at a third of the price above its marginal cost', () => {
    // A's marginal cost is 30, so its Lerner index is (45 − 30)/45. B's is the price.
    expect(power.generators).toEqual([
      { id: 'GA', withheld: near(10), lernerIndex: near(1 / 3) },
      { id: 'GB', withheld: near(-5), lernerIndex: near(0) },
    ]);
  });

  test('capacity is shared evenly, and output 4 to 7', () => {
    expect(power.hhiByCapacity).toBeCloseTo(2 * 50 ** 2, 6);
    expect(power.hhiByOutput).toBeCloseTo((400 / 11) ** 2 + (700 / 11) ** 2, 6);
    expect(power.firms[0]).toMatchObject({ capacity: 100, capacityShare: 0.5, outputShare: near(4 / 11) });
  });

  test("the rival's 100 MW cover the competitive demand of 60", () => {
    expect(power.firms[0]).toMatchObject({ residualSupplyIndex: near(100 / 60), pivotal: false });
  });
});

test('a firm is pivotal when the others fall short of demand', () => {
  // Demand is 100 MW. Without A, B has 80; without B, A has just enough.
  const { firms, generators } = powerAt(example('withholding'), { GA: 999 });
  expect(firms).toMatchObject([
    { residualSupplyIndex: near(0.8), pivotal: true },
    { residualSupplyIndex: near(1), pivotal: false },
  ]);
  expect(generators[0]).toEqual({ id: 'GA', withheld: near(80), lernerIndex: near(1) });
});

test('a line becomes congested, and earns its rent', () => {
  // At cost nothing flows. With A bidding 50, the north imports the line's 2 MW: (p − 50) + 2 = (100 − p)/2 gives
  // p = 196/3 there, and (p − 10) − 2 = (100 − p)/2 gives p = 124/3 in the south. The rent is 2·24.
  const power = powerAt(example('thin-line'), { GA: 50 });
  expect(power.newlyCongestedLines).toEqual(['NS']);
  expect(power.congestionRent).toEqual(compared(0, 48));
  expect(power.buses.map(({ priceChange }) => priceChange)).toEqual([near(196 / 3 - 40), near(124 / 3 - 40)]);
});

test('a line that was congested already is not named, unless its flow turns round', () => {
  const scenario = example('thin-line');
  scenario.generators[0].bid = 50;
  expect(powerAt(scenario, { GA: 60 }).newlyCongestedLines).toEqual([]);
  expect(powerAt(scenario, { GA: 10, GB: 50 }).newlyCongestedLines).toEqual(['NS']);
});

test('an idle unit has no Lerner index', () => {
  expect(powerAt(example('duopoly'), { GA: 100 }).generators[0]).toMatchObject({ lernerIndex: null });
});

describe('market structure', () => {
  const unit = (id, bus, maxOutput, more) => ({ id, bus, maxOutput, costIntercept: 10, costSlope: 1, ...more });
  const islands = (generators, lines = []) =>
    market({
      buses: [{ id: 'east' }, { id: 'west' }],
      lines,
      generators: [unit('A1', 'east', 50, { firm: 'A' }), ...generators],
      demands: [
        { id: 'E', bus: 'east', quantity: 40 },
        { id: 'W', bus: 'west', quantity: 10 },
      ],
    });
  const rivals = [unit('B1', 'east', 10, { firm: 'B' }), unit('B2', 'west', 140, { firm: 'B' })];

  test('capacity on another island does not count, unless a DC line reaches it', () => {
    expect(powerAt(islands(rivals), {}).firms[0]).toMatchObject({ residualSupplyIndex: near(10 / 40), pivotal: true });
    const joined = islands(rivals, [{ id: 'link', from: 'east', to: 'west', kind: 'dc' }]);
    expect(powerAt(joined, {}).firms[0]).toMatchObject({ residualSupplyIndex: near(150 / 50), pivotal: false });
  });

  test('a plant with no firm counts as one firm, all its steps together; one out of service not at all', () => {
    const steps = [unit('S1', 'west', 10, { name: 'Stepped' }), unit('S2', 'west', 20, { name: 'Stepped' })];
    const others = [unit('Lone', 'west', 20), unit('Off', 'west', 500, { firm: 'B', inService: false })];
    expect(powerAt(islands([...steps, ...others]), {}).hhiByCapacity).toBeCloseTo(50 ** 2 + 30 ** 2 + 20 ** 2, 6);
  });

  test('a unit with no limit leaves no shares of capacity, and its rivals not pivotal', () => {
    const power = powerAt(islands([unit('B1', 'east', null, { firm: 'B' }), rivals[1]]), {});
    expect(power.hhiByCapacity).toBeNull();
    expect(power.firms).toMatchObject([
      { capacity: 50, capacityShare: null, residualSupplyIndex: null, pivotal: false },
      { capacity: null, residualSupplyIndex: 0, pivotal: true },
    ]);
  });
});
