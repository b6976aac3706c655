// Compares the product with other programs' answers: `npm run check:reference -- FOLDER`. The folder holds
// reference.json and the cases that it names, in matpower/, pglib/, cases/ and horizon/. docs/benchmarks.md gives the layout.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readScenario } from '@stackelgrid/formats';
import { parseScenario } from '@stackelgrid/model';
import { clearMarket, solveLeaderGlobally } from '../../packages/solver/src/core.ts';
import { importChecks } from './imports.ts';

const GAP = 1e-4;
/** Larger cases need not be proved: their search ends once it has the best known profit and a bound. */
const MOST_BUSES_PROVED = 500;
/** A guard against hangs, far above what any case takes. */
const TIME_LIMIT = 240;

if (!process.argv[2]) throw new Error('Name the folder that holds reference.json.');
const folder = path.resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
const reference = JSON.parse(readFileSync(path.join(folder, 'reference.json'), 'utf8'));
const load = async (fileName) =>
  (await readScenario({ fileName, bytes: readFileSync(path.join(folder, fileName)) })).scenario;

function assertNear(actual, expected, tolerance, what) {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${what} is ${actual}, not ${expected}`);
}

async function checkClearing(file, { exit, names, cost, prices = {} }) {
  if (exit === 2) return assert.rejects(load(file), ({ message }) => message.includes(names));
  const result = clearMarket(await load(file));
  assert.equal(result.status, exit === 3 ? 'infeasible' : 'optimal');
  if (exit === 3) return assert.ok(result.reason.includes(names), result.reason);
  assertNear(result.cost, cost, 1e-6 * cost, 'The cost');
  for (const [bus, price] of Object.entries(prices)) {
    assertNear(result.buses.find(({ id }) => id === bus).price, price, 1e-3, `The price at bus ${bus}`);
  }
}

async function checkLeader({ case: name, firm, buses, profit: known }) {
  const scenario = await load(`cases/${name}.json`);
  const enough = known - GAP * Math.abs(known);
  let reached = false;
  const result = solveLeaderGlobally(scenario, {
    firm,
    gap: GAP,
    timeLimit: TIME_LIMIT,
    onProgress: ({ profit, bound }) => (reached = bound !== null && profit >= enough),
    shouldStop: () => reached && buses > MOST_BUSES_PROVED,
  });
  if (buses <= MOST_BUSES_PROVED) assert.equal(result.status, 'optimal');
  assert.ok(result.profit >= enough, `The profit ${result.profit} is below the best known, ${known}`);
  // The reference is rounded to four decimals.
  assert.ok(result.bound >= known - 1e-4, `The bound ${result.bound} is below a profit that was paid, ${known}`);
}

function checkCost(scenario, cost) {
  const result = clearMarket(scenario);
  assert.equal(result.status, 'optimal');
  assertNear(result.cost, cost, 1e-6 * Math.abs(cost), 'The cost');
}

const textOf = (file) => readFileSync(path.join(folder, file), 'utf8');
const horizonChecks = [
  ...JSON.parse(textOf('horizon/reference.json')).map(({ case: name, cost }) => [
    `horizon/${name}`,
    async () => checkCost(await load(`horizon/${name}.json`), cost),
  ]),
  ...textOf('horizon/small.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line))
    .map(({ scenario, cost }) => [`horizon/small, ${scenario.name}`, () => checkCost(parseScenario(scenario), cost)]),
];

const clearingChecks = (kind) =>
  Object.entries(reference[kind]).map(([name, expected]) => [
    `${kind}/${name}`,
    () => checkClearing(`${kind}/${name}.m`, expected),
  ]);
const checks = [
  ...clearingChecks('matpower'),
  ...clearingChecks('pglib'),
  ...horizonChecks,
  ...importChecks(folder),
  ...reference.leader.map((entry) => [`${entry.case}, firm ${entry.firm}`, () => checkLeader(entry)]),
];
let failed = 0;
for (const [name, check] of checks) {
  try {
    await check();
  } catch (error) {
    failed++;
    console.error(`${name}: ${error.message}`);
  }
}
console.log(`reference: ${checks.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
