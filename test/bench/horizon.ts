// Times the clearing of markets with periods, outcomes and outages beside native HiGHS on the same program:
// `npm run bench:horizon -- FOLDER [--highs PATH] [--year] [--leader SECONDS] [--only PATTERN]`.
// docs/benchmarks.md gives the method.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { readScenario } from '@stackelgrid/formats';
import { congestedMesh, overHours, repeated } from '../../packages/solver/src/testing/large-markets.ts';
import { timeNativeHighs } from './horizon/native-highs.ts';

const HIGHS_LIMIT = 30;
const COUNTED_FROM = 0.2;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    highs: { type: 'string', default: 'highs' },
    year: { type: 'boolean' },
    leader: { type: 'string' },
    only: { type: 'string', default: '' },
  },
});
if (!positionals[0]) throw new Error('Name the folder that holds horizon/ and pglib/.');
const folder = path.resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const scratch = mkdtempSync(path.join(tmpdir(), 'stackelgrid-bench-'));
const load = async (fileName) =>
  (await readScenario({ fileName, bytes: readFileSync(path.join(folder, fileName)) })).scenario;

/** In a new process, so that the time includes compiling the solver. */
function measure(script, scenario, ...args) {
  const file = path.join(scratch, 'scenario.json');
  writeFileSync(file, JSON.stringify(scenario));
  return JSON.parse(
    execFileSync(process.execPath, [path.join(import.meta.dirname, 'horizon', script), file, ...args], {
      encoding: 'utf8',
    }),
  );
}

const timeClearing = (scenario) => measure('clear.ts', scenario);
const isWanted = (name) => new RegExp(flags.only).test(name);

async function compare() {
  const cases = [];
  for (const file of readdirSync(path.join(folder, 'horizon'))) {
    if (file.endsWith('.json') && file !== 'reference.json')
      cases.push([file.slice(0, -5), await load(`horizon/${file}`)]);
  }
  for (const network of ['240_pserc', '588_sdet', '1354_pegase']) {
    cases.push([`${network}, a day`, overHours(await load(`pglib/pglib_opf_case${network}.m`), 24)]);
  }
  cases.push(['mesh of 6,084 buses', congestedMesh(78)]);
  const ratios = [];
  const rows = cases
    .filter(([name]) => isWanted(name))
    .map(([name, scenario]) => {
      const { status, seconds, peakMb, binding } = timeClearing(scenario);
      const peer = timeNativeHighs(flags.highs, scenario, scratch, HIGHS_LIMIT);
      if (peer.solved && peer.seconds > COUNTED_FROM) ratios.push(peer.seconds / seconds);
      const highs = peer.solved ? peer.seconds.toFixed(2) : peer.status;
      return {
        name,
        status,
        seconds: seconds.toFixed(2),
        peakMb,
        binding,
        highs,
        ratio: peer.solved ? (peer.seconds / seconds).toFixed(1) : '',
      };
    });
  console.table(rows);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  console.log(
    `${mean.toFixed(1)} times HiGHS, by geometric mean over the ${ratios.length} cases that it solves in over ${COUNTED_FROM} s.`,
  );
}

async function lengthen() {
  const week = await load('horizon/rts-gmlc-week.json');
  console.table(
    [1, 5, 10, 52].map((weeks) => ({ hours: weeks * week.periods.length, ...timeClearing(repeated(week, weeks)) })),
  );
}

async function lead() {
  for (const { case: name, hourAlonePays } of JSON.parse(
    readFileSync(path.join(folder, 'horizon', 'reference.json'), 'utf8'),
  )) {
    if (hourAlonePays === undefined || !isWanted(name)) continue;
    console.log(name, { hourAlonePays, ...measure('lead.ts', await load(`horizon/${name}.json`), flags.leader) });
  }
}

try {
  await (flags.leader ? lead() : flags.year ? lengthen() : compare());
} finally {
  rmSync(scratch, { recursive: true });
}
