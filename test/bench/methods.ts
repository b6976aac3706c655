// Runs the three local methods on the leader cases of FOLDER/reference.json, and the Nash search on the paper's market.
// Usage: methods.ts FOLDER [MOST_BUSES]. It fails if a method does not converge, or beats the global search's bound.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { LEADER_METHODS, parseScenario } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';

const [folder, mostBuses = '118'] = process.argv.slice(2);
if (!folder) {
  console.error('Give a folder that holds reference.json and cases/.');
  process.exit(2);
}

const read = (...parts) =>
  JSON.parse(readFileSync(path.resolve(process.env.INIT_CWD ?? '.', folder, ...parts), 'utf8'));
const scenarioOf = (name) => parseScenario(read('cases', `${name}.json`));
const methods = LEADER_METHODS.filter((method) => method !== 'global');

function measure(scenario, firm, method, bestKnown, bound) {
  const { status, profit, seconds } = solveRun(scenario, { kind: 'leader', firm, method });
  if (status === 'local' && profit <= (bound ?? Infinity) + 1e-6 * Math.abs(profit)) {
    return `${((100 * profit) / bestKnown).toFixed(2)} %, ${seconds.toFixed(2)} s`;
  }
  process.exitCode = 1;
  return `FAILED: ${status}, profit ${profit}, bound ${bound}`;
}

console.log(
  `Share of the best known profit, and time.\n\n| Case | Firm | ${methods.join(' | ')} |\n|${' --- |'.repeat(5)}`,
);
for (const { case: name, firm, buses, profit } of read('reference.json').leader) {
  if (buses > Number(mostBuses)) continue;
  const scenario = scenarioOf(name);
  const { bound } = solveRun(scenario, { kind: 'leader', firm, timeLimit: 10 });
  console.log(
    `| ${name} | ${firm} | ${methods.map((method) => measure(scenario, firm, method, profit, bound)).join(' | ')} |`,
  );
}

const { status, rounds, seconds } = solveRun(scenarioOf('paper30'), { kind: 'nash' });
console.log(`\nNash on paper30: ${status} in round ${rounds.length}, ${seconds.toFixed(2)} s.`);
if (status !== 'equilibrium') process.exitCode = 1;
