// Measures clearing and the leader's search: `npm run bench -- [FOLDER]`. docs/benchmarks.md gives the method.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { readScenario } from '@stackelgrid/formats';
import { syntheticNetwork } from '../../packages/solver/src/testing/synthetic-network.ts';
import { measure } from './solver/measure.ts';
import { solveWithScip } from './solver/scip.ts';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    firm: { type: 'string', default: 'A' },
    only: { type: 'string', default: '' },
    scip: { type: 'string' },
    threads: { type: 'string', default: '1' },
    'time-limit': { type: 'string', default: '60' },
    'skip-clearing': { type: 'boolean' },
  },
});
const timeLimit = Number(options['time-limit']);
const scratch = mkdtempSync(path.join(tmpdir(), 'stackelgrid-bench-'));

async function loadCases(folder) {
  const cases = [];
  if (folder) {
    for (const name of readdirSync(folder).filter(
      (file) => /\.(json|m|xlsx|zip)$/.test(file) && new RegExp(options.only).test(file),
    )) {
      const { scenario } = await readScenario({ fileName: name, bytes: readFileSync(path.join(folder, name)) });
      cases.push({ name: path.parse(name).name, scenario });
    }
  } else {
    for (const size of [100, 300, 1000]) {
      for (const elastic of [true, false]) {
        cases.push({
          name: `synthetic${size}-${elastic ? 'elastic' : 'fixed'}`,
          scenario: syntheticNetwork(size, { elastic }),
        });
      }
    }
  }
  return cases.sort((first, second) => first.scenario.buses.length - second.scenario.buses.length);
}

const row = (cells) => console.log(`| ${cells.join(' | ')} |`);
const heading = (cells) => [row(cells), row(cells.map(() => '---'))];
const seconds = (value) => value?.toPrecision(3) ?? '–';

function printSpeedUp(what, ratios) {
  if (ratios.length === 0) return;
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(`\nSpeed-up over ${what}, geometric mean of ${ratios.length}: ${mean.toPrecision(3)}`);
}

function benchClearing(cases) {
  heading(['Clearing', 'Buses', 'Cost ($/h)', 'Seconds', 'Peak MB', 'HiGHS (WebAssembly) seconds']);
  const ratios = [];
  for (const { name, file, scenario } of cases) {
    const ours = measure('clear', file);
    const highs = measure('highs', file, { timeLimit: Math.min(20, timeLimit) });
    row([
      name,
      scenario.buses.length,
      ours.cost?.toFixed(2) ?? ours.status,
      seconds(ours.seconds),
      ours.peakMb,
      highs.solved ? seconds(highs.seconds) : 'no answer',
    ]);
    if (highs.solved && scenario.buses.length >= 1000) ratios.push(highs.seconds / ours.seconds);
  }
  printSpeedUp('HiGHS from 1,000 buses up', ratios);
}

function benchLeader(cases) {
  const { firm, scip } = options;
  heading([
    `Leader ${firm}`,
    'Status',
    'Profit ($/h)',
    'Gap',
    'Nodes',
    'First bids (s)',
    'Seconds',
    'Peak MB',
    ...(scip ? ['SCIP profit', 'SCIP seconds'] : []),
  ]);
  const ratios = [];
  for (const { name, file, scenario } of cases) {
    const ours = measure('leader', file, { firm, timeLimit, threads: Number(options.threads) });
    const cells = [
      name,
      ours.status,
      ours.profit?.toFixed(2),
      ours.gap?.toExponential(1),
      ours.nodes,
      seconds(ours.firstBids),
      seconds(ours.seconds),
      ours.peakMb,
    ];
    if (scip) {
      const peer = solveWithScip(scip, scenario, { firm, timeLimit, scratch });
      cells.push(peer.profit?.toFixed(2) ?? 'no bids', peer.proved ? seconds(peer.seconds) : 'no proof');
      if (peer.proved && peer.seconds >= 0.3 && ours.status === 'optimal') ratios.push(peer.seconds / ours.seconds);
    }
    row(cells.map((cell) => cell ?? '–'));
  }
  printSpeedUp('SCIP where it needs 0.3 s or more and finishes', ratios);
}

try {
  const folder = positionals[0] && path.resolve(process.env.INIT_CWD ?? '.', positionals[0]);
  const cases = (await loadCases(folder)).map((entry, index) => ({
    ...entry,
    file: path.join(scratch, `${index}.json`),
  }));
  for (const { file, scenario } of cases) writeFileSync(file, JSON.stringify(scenario));
  if (!options['skip-clearing']) benchClearing(cases);
  const led = cases.filter(({ scenario }) => scenario.generators.some(({ firm }) => firm === options.firm));
  console.log();
  if (led.length > 0) benchLeader(led);
} finally {
  rmSync(scratch, { recursive: true });
}
