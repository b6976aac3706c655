import { readFileSync } from 'node:fs';
import { FORMAT, parseScenario } from '@stackelgrid/model';
import { seededRandom } from '../numerics/random.ts';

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
