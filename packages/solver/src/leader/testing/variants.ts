import { seededRandom } from '@stackelgrid/market/algebra';
import { parseScenario } from '@stackelgrid/model';
import { Bounder } from '../bounder.ts';

/** Runs `work` with the two clearings taking over after so many pivots. Small markets never wait long enough by themselves. */
export function withPatience(pivots, work) {
  const usual = Object.getOwnPropertyDescriptor(Bounder.prototype, 'patience');
  Object.defineProperty(Bounder.prototype, 'patience', { ...usual, get: () => pivots });
  try {
    return work();
  } finally {
    Object.defineProperty(Bounder.prototype, 'patience', usual);
  }
}

/** The market without slopes. */
export function flattened(scenario) {
  const generators = scenario.generators.map((unit) => ({ ...unit, costSlope: 0 }));
  const demands = scenario.demands.map((demand) =>
    demand.priceSlope
      ? { ...demand, priceSlope: 0, maxQuantity: demand.maxQuantity ?? 30 / demand.priceSlope }
      : demand,
  );
  return parseScenario({ ...scenario, generators, demands });
}

/**
 * The market with some generators followed by one or two further steps: flat or sloped, dearer, as dear or even cheaper,
 * with bid limits of their own, out of service, or listed before their first step.
 */
export function withSteps(scenario, seed) {
  const random = seededRandom(seed);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const generators = scenario.generators.flatMap((first, index) => {
    if (index > 0 && random() < 0.75) return [first];
    const { id, bus, firm, minBid, maxBid } = first;
    const slopes = first.costSlope ? [0, 0.1, 0.5 * random()] : [0, 0, 0, 0, 0.2];
    let { costIntercept } = first;
    const steps = Array.from({ length: index > 0 ? 1 : pick(1, 2) }, (_, step) => ({
      id: `${id}.${step + 2}`,
      stepOf: id,
      bus,
      firm,
      maxOutput: pick(10, 20, 5 + 40 * random()),
      costIntercept: (costIntercept += pick(0, 10, 20 * random(), 20 * random(), -5)),
      costSlope: pick(...slopes),
      minBid: pick(minBid, minBid, 0, 20),
      maxBid: pick(maxBid, maxBid, 50, 150),
      inService: random() < 0.95,
    }));
    return random() < 0.2 ? [...steps, first] : [first, ...steps];
  });
  return parseScenario({ ...scenario, generators });
}

/** The market with each element's MW, and each one's prices, times a factor of its own. They span `orders` of ten. */
export function spreadOut(scenario, seed, orders = 6) {
  const random = seededRandom(seed);
  const factor = () => 10 ** (orders * (random() - 0.5));
  const spread = (element) => {
    const [power, price] = [factor(), factor()];
    const factorOf = (field) => {
      if (/Flow$|Output$|uantity$/.test(field)) return power;
      if (/Intercept$|Bid$/.test(field)) return price;
      return field.endsWith('Slope') ? price / power : 1;
    };
    const scaled = ([field, value]) => [field, typeof value === 'number' ? value * factorOf(field) : value];
    return Object.fromEntries(Object.entries(element).map(scaled));
  };
  const [lines, generators, demands] = ['lines', 'generators', 'demands'].map((list) => scenario[list].map(spread));
  return parseScenario({ ...scenario, lines, generators, demands });
}
