// Measures reading: `npm run bench:formats -- [FILE or FOLDER]...`. With no argument it reads synthetic networks of
// 10,000 and 100,000 buses in every format. Each reading has a process of its own, so that its peak memory is its own.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { readScenario, SCENARIO_FORMATS, writeScenario } from '@stackelgrid/formats';
import { FORMAT } from '@stackelgrid/model';

const REPEATS = 3;
const SYNTHETIC_SIZES = [10_000, 100_000];

/** A ring with chords, in the proportions of real networks: 1.5 lines, 0.2 generators and 0.6 loads a bus. */
function syntheticNetwork(size) {
  const many = (share, make) => Array.from({ length: size * share }, (_, index) => make(index, (index * 7919) % 1000));
  const bus = (index) => String((index % size) + 1);
  return {
    format: FORMAT,
    name: `ring${size}`,
    firms: [],
    buses: many(1, (index) => ({ id: bus(index), name: `Substation ${index}` })),
    lines: many(1.5, (index, spread) => ({
      id: `L${index + 1}`,
      from: bus(index),
      to: bus(index + (index < size ? 1 : 37)),
      reactance: (spread + 7) / 10_000,
      maxFlow: 100 + spread,
    })),
    generators: many(0.2, (index, spread) => ({
      id: `G${index + 1}`,
      bus: bus(5 * index),
      maxOutput: 50 + spread,
      costIntercept: (spread + 500) / 50,
      costSlope: (spread + 1) / 10_000,
    })),
    demands: many(0.6, (index, spread) => ({ id: `D${bus(index)}`, bus: bus(index), quantity: (spread + 1) / 10 })),
  };
}

function inOwnProcess(...args) {
  return execFileSync(process.execPath, [import.meta.filename, ...args], { encoding: 'utf8' });
}

async function readOnce(file) {
  const [start, cpuAtStart] = [performance.now(), process.cpuUsage()];
  const { scenario } = await readScenario({ fileName: file, bytes: readFileSync(file) });
  const seconds = (performance.now() - start) / 1000;
  const { user, system } = process.cpuUsage(cpuAtStart);
  const peak = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ buses: scenario.buses.length, seconds, cpu: (user + system) / 1e6, peak }));
}

async function writeSynthetic(folder) {
  for (const size of SYNTHETIC_SIZES) {
    for (const format of SCENARIO_FORMATS) {
      writeFileSync(
        path.join(folder, `ring${size}.${format}`),
        (await writeScenario(syntheticNetwork(size), format)).bytes,
      );
    }
  }
}

function filesIn(place) {
  if (!statSync(place).isDirectory()) return [place];
  const names = readdirSync(place).filter((name) => SCENARIO_FORMATS.some((format) => name.endsWith(`.${format}`)));
  return names.map((name) => path.join(place, name));
}

function report(places) {
  const row = (name, ...cells) =>
    console.log(name.padEnd(34) + cells.map((cell) => String(cell).padStart(10)).join(''));
  console.log(`The median of ${REPEATS} first readings, and the peak memory of the whole process.`);
  row('file', 'MB', 'buses', 'seconds', 'CPU s', 'peak MB');
  for (const file of places.flatMap(filesIn)) {
    const readings = Array.from({ length: REPEATS }, () => JSON.parse(inOwnProcess('--read', file)));
    const { buses, seconds, cpu, peak } = readings.sort((a, b) => a.seconds - b.seconds)[Math.floor(REPEATS / 2)];
    row(
      path.basename(file),
      (statSync(file).size / 2 ** 20).toFixed(1),
      buses,
      seconds.toFixed(2),
      cpu.toFixed(2),
      peak.toFixed(0),
    );
  }
}

const args = process.argv.slice(2);
if (args[0] === '--read') await readOnce(args[1]);
else if (args[0] === '--write') await writeSynthetic(args[1]);
else if (args.length > 0) report(args);
else {
  const folder = mkdtempSync(path.join(tmpdir(), 'stackelgrid-bench-'));
  try {
    // A child inherits its parent's peak memory, so this process stays small.
    inOwnProcess('--write', folder);
    report([folder]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
