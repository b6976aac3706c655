import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildProgram, Layout } from '@stackelgrid/market';

function mpsOf({ lower, upper, cost, slope, rightSide, starts, rows, coefficients }) {
  const lines = ['NAME market', 'ROWS', ' N cost'];
  rightSide.forEach((_, row) => lines.push(` E r${row}`));
  lines.push('COLUMNS');
  cost.forEach((offer, column) => {
    lines.push(` x${column} cost ${offer}`);
    for (let at = starts[column]; at < starts[column + 1]; at++)
      lines.push(` x${column} r${rows[at]} ${coefficients[at]}`);
  });
  lines.push('RHS');
  rightSide.forEach((side, row) => side && lines.push(` side r${row} ${side}`));
  lines.push('BOUNDS');
  lower.forEach((least, column) => {
    lines.push(least > -Infinity ? ` LO limit x${column} ${least}` : ` MI limit x${column}`);
    if (upper[column] < Infinity) lines.push(` UP limit x${column} ${upper[column]}`);
  });
  if (slope.some(Boolean)) lines.push('QUADOBJ');
  slope.forEach((rise, column) => rise && lines.push(` x${column} x${column} ${rise}`));
  return `${lines.join('\n')}\nENDATA\n`;
}

/** HiGHS's own time for the market program in full, one outcome after another. Reading the files does not count. */
export function timeNativeHighs(program, scenario, scratch, timeLimit) {
  const layout = new Layout(scenario);
  const file = path.join(scratch, 'market.mps');
  const run = (...flags) => {
    const { stdout, error } = spawnSync(program, [...flags, file], { cwd: scratch, encoding: 'utf8' });
    if (error) throw new Error(`HiGHS could not be run as "${program}". Name it with --highs.`);
    return {
      status: stdout.match(/Model status\s*: (.*)/)?.[1],
      seconds: Number(stdout.match(/HiGHS run time\s*:\s*(\S+)/)?.[1]),
    };
  };
  let seconds = 0;
  for (const { id: outcome } of layout.horizon.outcomes) {
    writeFileSync(file, mpsOf(buildProgram(layout, { outcome })));
    const solve = run('--parallel', 'off', '--time_limit', String(timeLimit));
    if (solve.status !== 'Optimal') return { solved: false, status: solve.status ?? 'failed' };
    seconds += solve.seconds;
  }
  return { solved: true, seconds };
}
