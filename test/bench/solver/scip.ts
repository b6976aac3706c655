import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { writeLeaderModel } from '@stackelgrid/formats';

/** The better of SCIP's runs on the two exported forms, with and without the strong-duality inequality. */
export function solveWithScip(scip, scenario, { firm, timeLimit, scratch }) {
  let best = { proved: false, seconds: timeLimit, profit: undefined };
  for (const strongDuality of [true, false]) {
    writeFileSync(
      path.join(scratch, 'leader.lp'),
      writeLeaderModel(scenario, { format: 'lp', firm, strongDuality }).bytes,
    );
    const commands = `read leader.lp set limits gap 1e-4 set limits time ${best.seconds} optimize quit`;
    const log = execFileSync(path.resolve(process.env.INIT_CWD ?? '.', scip), ['-c', commands], {
      cwd: scratch,
      encoding: 'utf8',
      maxBuffer: Infinity,
    });
    const figure = (label) => Number(log.match(new RegExp(`^${label}[^:]*: *(\\S+)`, 'm'))?.[1]);
    const profit = Math.abs(figure('Primal Bound')) < 1e19 ? figure('Primal Bound') : undefined;
    const proved = /optimal solution found|gap limit reached/.test(log);
    if (proved) best = { proved, seconds: figure('Solving Time'), profit };
    else if (!best.proved && profit > (best.profit ?? -Infinity)) best.profit = profit;
  }
  return best;
}
