// Each measurement has a new process, so its time includes compiling the solver and its peak memory is its own.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export function measure(task, file, options = {}) {
  return JSON.parse(
    execFileSync(process.execPath, [import.meta.filename, task, file, JSON.stringify(options)], { encoding: 'utf8' }),
  );
}

const TASKS = {
  async clear(scenario) {
    const { clearMarket } = await import('../../../packages/solver/src/core.ts');
    const { status, cost, seconds } = clearMarket(scenario);
    return { status, cost, seconds };
  },

  async leader(scenario, { firm, timeLimit, threads }) {
    const { solveRun } = await import('../../../packages/solver/src/index.ts');
    const { searchHelpers } = await import('../../../packages/solver/src/threads/index.ts');
    const reports = [];
    const onProgress = (progress) => reports.push(progress);
    const { status, profit, gap, nodes, seconds } = solveRun(
      scenario,
      { kind: 'leader', firm, timeLimit },
      { onProgress, helpers: searchHelpers(threads) },
    );
    // The first report is of the firm bidding its costs, which takes no search.
    const firstBids = reports.find((report) => report.profit > reports[0].profit)?.seconds ?? seconds;
    return { status, profit, gap, nodes, seconds, firstBids };
  },

  async highs(scenario, { timeLimit }) {
    const { timeClearing } = await import('./highs.ts');
    return timeClearing(scenario, timeLimit);
  },
};

if (import.meta.main) {
  const [task, file, options] = process.argv.slice(2);
  const figures = await TASKS[task](JSON.parse(readFileSync(file, 'utf8')), JSON.parse(options));
  console.log(JSON.stringify({ ...figures, peakMb: Math.round(process.resourceUsage().maxRSS / 1024) }));
}
