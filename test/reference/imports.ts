// Imported files against the answers of the tools that they come from, in matpower-more/, psse/ and pypsa/.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { readFolder, readScenario } from '@stackelgrid/formats';
import { isInService } from '@stackelgrid/model';
import { clearMarket } from '../../packages/solver/src/core.ts';
import { equivalentReactance } from './equivalent-reactance.ts';

async function load(place) {
  if (!statSync(place).isDirectory())
    return (await readScenario({ fileName: place, bytes: readFileSync(place) })).scenario;
  const reading = await readFolder({
    name: path.basename(place),
    fileNames: readdirSync(place),
    size: (name) => statSync(path.join(place, name)).size,
    read: async (name) => readFileSync(path.join(place, name)),
  });
  return reading.scenario;
}

function assertNear(actual, expected, tolerance, what) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not ${expected}`);
}

function checkClearing(scenario, { cost, prices = {} }) {
  const result = clearMarket(scenario);
  assert.equal(result.status, 'optimal');
  assertNear(result.cost, cost, 1e-6 * cost, 'The cost');
  for (const [bus, price] of Object.entries(prices)) {
    assertNear(result.buses.find(({ id }) => id === bus).price, price, 1e-3, `The price at bus ${bus}`);
  }
}

/** The reference has totals to four decimals, and reactances to seven. */
function checkNetwork(scenario, { demand, capacity, reactances }) {
  const total = (elements, field) => elements.filter(isInService).reduce((sum, element) => sum + element[field], 0);
  assertNear(total(scenario.demands, 'quantity'), demand, 1e-4, 'The demand');
  assertNear(total(scenario.generators, 'maxOutput'), capacity, 1e-4, 'The capacity');
  for (const [from, to, reactance] of reactances) {
    assertNear(equivalentReactance(scenario, from, to), reactance, 1e-7, `The reactance from ${from} to ${to}`);
  }
}

/** Each check as its name and a function that throws if it fails. */
export function importChecks(folder) {
  const kinds = [
    ['matpower-more', ['.m'], checkClearing],
    ['psse', ['.raw'], checkNetwork],
    ['pypsa', ['', '.nc'], checkClearing],
  ];
  return kinds.flatMap(([kind, endings, check]) =>
    Object.entries(JSON.parse(readFileSync(path.join(folder, kind, 'reference.json'), 'utf8'))).flatMap(
      ([name, expected]) =>
        endings.map((ending) => [
          `${kind}/${name}${ending}`,
          async () => check(await load(path.join(folder, kind, name + ending)), expected),
        ]),
    ),
  );
}
