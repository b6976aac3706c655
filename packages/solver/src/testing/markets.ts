import { seededRandom } from '@stackelgrid/market/algebra';
import { readFileSync } from 'node:fs';
import { FORMAT, parseScenario } from '@stackelgrid/model';

export function example(name) {
  return parseScenario(JSON.parse(readFileSync(new URL(`../../../../examples/${name}.json`, import.meta.url), 'utf8')));
}

/** A scenario with firms A and B, and every bus that its elements name. */
export function market({ lines = [], generators = [], demands = [], buses = [], ...settings }) {
  const named = [
    ...buses,
    ...lines.flatMap(({ from, to }) => [from, to]),
    ...[...generators, ...demands].map(({ bus }) => bus),
  ];
  const firms = [{ id: 'A' }, { id: 'B' }];
  return parseScenario({
    format: FORMAT,
    name: 'Test',
    ...settings,
    firms,
    buses: [...new Set(named)].map((id) => ({ id })),
    lines,
    generators,
    demands,
  });
}

/** The same market in other units: every MW figure times `power`, and every price times `price`. */
export function rescaled(scenario, { power = 1, price = 1 }) {
  const factors = {
    ...Object.fromEntries(
      ['maxFlow', 'minFlow', 'maxOutput', 'minOutput', 'quantity', 'maxQuantity', 'baseMva'].map((field) => [
        field,
        power,
      ]),
    ),
    ...Object.fromEntries(
      ['costIntercept', 'bid', 'minBid', 'maxBid', 'priceIntercept', 'priceCap'].map((field) => [field, price]),
    ),
    costSlope: price / power,
    priceSlope: price / power,
    fixedCost: price * power,
  };
  const scale = (field, value) => (typeof value === 'number' ? value * (factors[field] ?? 1) : value);
  return JSON.parse(JSON.stringify({ baseMva: 100, ...scenario }, scale));
}

export function shuffled(scenario, seed) {
  const random = seededRandom(seed);
  const shuffle = (list) =>
    list
      .map((element) => ({ element, key: random() }))
      .sort((first, second) => first.key - second.key)
      .map(({ element }) => element);
  return Object.fromEntries(
    Object.entries(scenario).map(([field, value]) => [field, Array.isArray(value) ? shuffle(value) : value]),
  );
}

/** The same market with each AC line as two in parallel, which share its limits in the ratio of their susceptances. */
export function withParallelLines(scenario, seed) {
  const random = seededRandom(seed);
  const part = ({ id, reactance, maxFlow, minFlow, ...line }, share, suffix) => ({
    ...line,
    id: id + suffix,
    reactance: reactance / share,
    ...(maxFlow === undefined ? {} : { maxFlow: share * maxFlow }),
    ...(minFlow === undefined ? {} : { minFlow: share * minFlow }),
  });
  const lines = scenario.lines.flatMap((line) => {
    const share = random() < 0.5 ? 0.5 : 0.1 + 0.8 * random();
    return line.kind === 'dc' || !line.reactance ? [line] : [part(line, share, 'a'), part(line, 1 - share, 'b')];
  });
  return { ...scenario, lines };
}

/** A harder market, by one of several changes that spread its figures over many orders of magnitude, or pin them. */
export function illScaled(scenario, seed) {
  const random = seededRandom(seed);
  const copy = structuredClone(scenario);
  const some = (list, share) => list.filter(() => random() < share);
  const changes = [
    () => some(copy.generators, 0.4).forEach((unit) => (unit.maxOutput = 10 ** (4 + 5 * random()))),
    () => some(copy.generators, 0.7).forEach((unit) => (unit.costSlope = 10 ** (-10 * random()))),
    () => copy.lines.forEach((line) => (line.reactance *= 10 ** (1 - 5 * random()))),
    () => {
      copy.priceCap = 10 ** (3 + 3 * random());
      for (const unit of copy.generators) unit.maxBid = copy.priceCap;
    },
    () => some(copy.generators, 0.2).forEach((unit) => (unit.minOutput = unit.maxOutput = 10)),
  ];
  changes[seed % changes.length]();
  return copy;
}
