import { seededRandom } from '@stackelgrid/market/algebra';
import { parseScenario } from '@stackelgrid/model';
import { randomMarket } from './random-market.ts';

/**
 * A `randomMarket` with a random mix of periods of several lengths, outcomes, profiles, steps, ramps, stores, lossy
 * links, interfaces, n-1 security, contracts, zones and markup limits. Some of these markets are infeasible.
 */
export function randomHorizon(seed, { periods: mostPeriods = 4, ...sizes } = {}) {
  const base = structuredClone(randomMarket(seed, { buses: 6, generators: 5, demands: 3, ...sizes }));
  const random = seededRandom(seed * 613 + 5);
  const chance = (probability) => random() < probability;
  const pick = (list) => list[Math.floor(random() * list.length)];
  const amount = (least, most, grain) => {
    const value = least + random() * (most - least);
    return seed % 3 === 0 ? Math.round(value / grain) * grain + 0 : value;
  };
  const anyBus = () => pick(base.buses).id;
  const scenario = { ...base, profiles: [] };
  if (chance(0.6)) scenario.priceCap ??= 250;

  const count = chance(0.85) ? 1 + Math.floor(random() * mostPeriods) : 0;
  const lengths = pick([[1], [1], [0.25], [3], [0.25, 1, 2, 3]]);
  scenario.periods = Array.from({ length: count }, (_, t) => ({ id: `t${t}`, hours: pick(lengths) }));
  if (chance(0.25)) scenario.outcomes = [0.25, 0.75].map((probability, k) => ({ id: `o${k}`, probability }));
  const profile = (holder, field, probability, least = 0.5) => {
    if (!chance(probability)) return;
    const values = () => Array.from({ length: count || 1 }, () => amount(least, 1.5, 0.5));
    const id = (holder[`${field}Profile`] = `P${scenario.profiles.length}`);
    scenario.profiles.push({
      id,
      values: values(),
      ...(scenario.outcomes && chance(0.6) && { outcomes: { o1: values() } }),
    });
  };

  const hasRamps = chance(0.6);
  for (const generator of [...scenario.generators]) {
    if (!generator.minOutput) profile(generator, 'maxOutput', 0.3, 0);
    else if (generator.minOutput < 0) profile(generator, 'minOutput', 0.5);
    profile(generator, 'costIntercept', 0.15);
    if (chance(0.15)) generator.bid = generator.costIntercept + amount(0, 20, 10);
    if (generator.bid !== undefined) profile(generator, 'bid', 0.3);
    if (hasRamps && chance(0.5)) generator.rampUp = amount(0, 30, 10);
    if (hasRamps && chance(0.5)) generator.rampDown = amount(5, 40, 10);
    if (generator.rampUp !== undefined && chance(0.3)) generator.initialOutput = amount(0, 20, 10);
    if (!chance(0.25)) continue;
    const { id, bus, firm, costIntercept, minBid, maxBid } = generator;
    const step = { maxOutput: amount(10, 40, 10), costIntercept: costIntercept + amount(0, 20, 10) };
    scenario.generators.push({ id: `${id}.2`, stepOf: id, bus, firm, minBid, maxBid, ...step });
  }
  if (chance(0.15)) scenario.maxMarkup = amount(0, 0.4, 0.2);
  for (const demand of scenario.demands) {
    profile(demand, 'quantity', 0.7, 0);
    if (demand.priceIntercept !== undefined) profile(demand, 'priceIntercept', 0.2);
  }

  scenario.storage = Array.from({ length: pick([0, 0, 1, 1, 2]) }, (_, k) => {
    const [maxCharge, maxDischarge, capacity] = [amount(0, 40, 10), amount(5, 40, 10), amount(10, 80, 10)];
    const store = {
      id: `S${k}`,
      bus: anyBus(),
      firm: pick(['A', 'B']),
      maxCharge,
      maxDischarge,
      capacity,
      maxBid: 150,
    };
    if (chance(0.7)) store.chargeEfficiency = amount(0.6, 1, 0.25);
    if (chance(0.5)) store.dischargeEfficiency = amount(0.6, 1, 0.25);
    if (chance(0.3)) store.standingLoss = amount(0, 0.1, 0.05);
    if (chance(0.3)) profile(Object.assign(store, { inflow: amount(0, 15, 5) }), 'inflow', 0.5, 0);
    if (chance(0.5)) store.initialEnergy = amount(0, 1, 0.5) * capacity;
    if (store.initialEnergy !== undefined && chance(0.4)) store.finalEnergy = amount(0, 1, 0.5) * capacity;
    if (chance(0.3)) store.dischargeCost = amount(0, 5, 1);
    if (chance(0.2)) profile(Object.assign(store, { dischargeBid: amount(0, 20, 10) }), 'dischargeBid', 0.5);
    if (chance(0.15)) profile(Object.assign(store, { chargeBid: amount(0, 10, 10) }), 'chargeBid', 0.5);
    if (chance(0.05)) store.inService = false;
    return store;
  });

  if (chance(0.3)) scenario.security = 'n-1';
  let ties = 0;
  for (const line of scenario.lines) {
    if (scenario.security && line.reactance === 0 && ties++ > 0) line.reactance = 0.1;
    if (line.maxFlow !== undefined) profile(line, 'maxFlow', 0.15);
    if (chance(0.05)) line.inService = false;
    if (line.kind === 'dc' && chance(0.6))
      Object.assign(line, { efficiency: amount(0.7, 1, 0.25), minFlow: 0, maxFlow: line.maxFlow ?? 50 });
    if (line.kind === 'dc' && line.maxFlow && chance(0.3)) line.flowCost = amount(0, 4, 2);
    if (line.kind !== 'dc' && chance(0.5)) line.emergencyFlow = amount(20, 100, 10);
    if (line.kind !== 'dc' && chance(0.15)) line.contingency = false;
  }
  const [first, second] = [pick(scenario.lines)?.id, pick(scenario.lines)?.id];
  if (first && chance(0.25)) {
    scenario.interfaces = [
      { id: 'I', forward: [first], reverse: second === first ? [] : [second], maxFlow: amount(5, 50, 10) },
    ];
    profile(scenario.interfaces[0], 'maxFlow', 0.3);
  }
  if (chance(0.3)) {
    const forward = {
      id: 'F',
      firm: 'A',
      kind: 'forward',
      quantity: amount(-20, 40, 10),
      bus: anyBus(),
      price: amount(10, 60, 10),
    };
    const [from, to] = [anyBus(), anyBus()];
    profile(forward, 'quantity', 0.5);
    scenario.contracts = [
      forward,
      ...(from === to
        ? []
        : [{ id: 'R', firm: pick(['A', 'B']), kind: 'right', quantity: amount(0, 30, 10), from, to }]),
    ];
  }
  for (const bus of scenario.buses) if (chance(0.7)) bus.zone = pick(['north', 'south']);
  return parseScenario(scenario);
}
