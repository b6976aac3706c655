import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { LEADER_METHODS } from '@stackelgrid/model';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { ROOT, runCli, startCli, temporaryFolder } from '../support/processes.ts';

const folder = temporaryFolder();
afterAll(folder.remove);

const example = (name) => path.join(ROOT, 'examples', `${name}.json`);
const run = (command, name, ...flags) => runCli([command, example(name), ...flags]);

async function json(...args) {
  const { code, stdout, stderr } = await run(...args, '--json');
  return { code, stderr, result: JSON.parse(stdout) };
}

describe.concurrent('the solving commands', () => {
  test('clear prints prices and congested lines, and saves one table', async () => {
    const out = path.join(folder.path, 'buses.csv');
    const { code, stdout } = await run('clear', 'pjm5-fixed', '--out', out, '--table', 'buses');
    expect(code).toBe(0);
    expect(stdout).toContain('The market clears 1,000.00 MW at prices from 10.00 to 39.94 $/MWh.');
    expect(stdout).toMatch(/^L6 +4 +5 +-240\.00 .* 62\.32$/m);
    expect(readFileSync(out, 'utf8')).toMatch(/^4,39\.94/m);
  });

  test('clear gives no surplus for demand that has no stated worth, and counts plants', async () => {
    const file = path.join(ROOT, 'examples', 'matpower', 'piecewise_costs.m');
    const { stdout } = await runCli(['clear', file, '--bid', 'G1=12']);
    expect(stdout).toMatch(/^Consumers pay +[\d,.]+\n.*\nConsumer surplus +–\n.*\n.*\nWelfare +–\n.*have no value/m);
    expect(stdout).toMatch(/^G1 +1 +3 +12\.00 to 21\.00 +157\.59/m);
    expect(stdout).not.toContain('G1.2');
  });

  test('clear shows a day in totals, with its periods, outcomes, stores and limits', async () => {
    const { code, stdout } = await run('clear', 'day-with-storage');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Over 24 periods \(24 h\) and 2 outcomes, the market clears 7,043\.20 MWh/);
    expect(stdout).not.toContain('$/h');
    // At 18:00 the line into town is full: coal sets 24.96 at its end if it is sunny, and gas 90 at the other.
    expect(stdout).toMatch(/^18:00 +370\.00 .* 24\.96 +90\.00$/m);
    for (const row of ['cloudy +0.3000', 'South', 'Gas +Town +B +2', 'Battery', 'Hedge', 'line Hill-Town'])
      expect(stdout).toMatch(new RegExp(`^${row} `, 'm'));
    const amount = (text) => Number(text.replaceAll(',', ''));
    const paid = (row) => amount(new RegExp(`^${row} +([\\d,.]+)`, 'm').exec(stdout)[1]);
    const expected = 0.7 * paid('sunny +\\S+ +\\S+') + 0.3 * paid('cloudy +\\S+ +\\S+');
    expect(paid('Consumers pay')).toBeCloseTo(expected, 1);
  });

  test('a clearing that runs out of time has a reason and no figures', async () => {
    const { code, stdout } = await run('clear', 'day-with-storage', '--time-limit', '0');
    expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringMatching(/^Not cleared: .*more time.*\n$/) });
  });

  test("leader's bids, given to clear, pay the profit that it reports", async () => {
    const { code, stderr, result } = await json('leader', 'pjm5-fixed', '--firm', 'A', '--threads', '2');
    expect({ code, stderr, status: result.status }).toEqual({ code: 0, stderr: '', status: 'optimal' });
    const bids = result.bids.flatMap(({ generatorId, bid }) => ['--bid', `${generatorId}=${bid}`]);
    expect((await json('clear', 'pjm5-fixed', ...bids)).result.firms[0].profit).toBe(result.profit);
  });

  test('leader says what is proven, and shows ranges and a curve', async () => {
    const { stdout } = await run('leader', 'paper30', '--firm', 'A', '--curve', 'G8');
    expect(stdout).toMatch(/^Firm A earns 37\.53 \$\/h .*\nProven optimal\./);
    expect(stdout).toMatch(/^G8 +8 +A +32\.50 +35\.83 +only this +10\.01/m);
    expect(stdout).toMatch(/^G13 .* 0\.00 to 40\.00/m);
    expect(stdout).toMatch(/^35\.83 \(chosen\) +10\.01 +36\.67 +37\.53 +#{30}$/m);
  });

  test('a forward on its whole output takes away the reason to raise the price', async () => {
    const file = path.join(folder.path, 'hedged.json');
    const contracts = [{ id: 'F', firm: 'A', kind: 'forward', quantity: 30, bus: '1', price: 40 }];
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(example('duopoly'), 'utf8')), contracts }));
    const { stdout } = await runCli(['leader', file, '--firm', 'A', '--gap', '1e-8']);
    expect(stdout).toMatch(/^Firm A earns 450\.00 \$\/h .*against 450\.00/);
    expect(stdout).toMatch(/^Mean price \$\/MWh +40\.00 +40\.00/m);
    expect(stdout).toMatch(/^Its contracts +0\.00$/m);
  });

  test('leader shows constant offers over two periods, and the gain in each', async () => {
    const file = path.join(folder.path, 'long.json');
    const periods = [{ id: 'night', hours: 3 }, { id: 'day' }];
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(example('duopoly'), 'utf8')), periods }));
    const { stdout } = await runCli([
      'leader',
      file,
      '--firm',
      'A',
      '--bids',
      'constant',
      '--strategy',
      'capacity',
      '--gap',
      '1e-8',
    ]);
    // In each of the four hours it sells q for 45q − q², so 22.5 MW for 506.25 where bidding its cost pays 450.
    expect(stdout).toMatch(/^Firm A earns 2,025\.00 \$ with these bids, against 1,800\.00 \$/);
    expect(stdout).toMatch(/^GA +10\.00 +10\.00 +22\.50$/m);
    expect(stdout).toMatch(/^night +0\.00 +7\.50 +\+3\.75 +\+168\.75$/m);
    expect(stdout).not.toContain('$/h');
  });

  test('a local result is marked as such', async () => {
    const { stdout } = await run('leader', 'duopoly', '--firm', 'A', '--method', 'sqp');
    expect(stdout).toContain('other bids may earn more');
    expect(stdout).not.toContain('optimal');
  });

  test("compare gives the paper's three tables", async () => {
    const { code, stdout } = await run('compare', 'paper30', '--firm', 'A', '--starts', '1');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^Profit \$\/h( +37\.53){4}$/m);
    expect(stdout).toMatch(/^Bid of G8 at bus 8( +35\.83){4}/m);
    expect(stdout).toMatch(/^D2 at bus 2( +44\.98){4}$/m);
    expect(stdout).toMatch(/^G1 at bus 1( +44\.31){4}$/m);
  });

  test('nash prints a cycle, with progress and its warning on standard error', async () => {
    const { code, stdout, stderr } = await run('nash', 'thin-line');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^No equilibrium was found.*Round of the cycle/s);
    expect(stderr).toMatch(/^nash: .* round 1,.*Warning: Best responses go round in a circle/s);
  });

  test('study reads a load profile, and goes on past an hour that fails', async () => {
    const profile = path.join(folder.path, 'day.csv');
    writeFileSync(profile, '\ufeffhour,MW\n1,500\n2,9000\n3,1000\n');
    const { code, stdout } = await run(
      'study',
      'pjm5-fixed',
      '--vary',
      'load-profile',
      '--values-file',
      profile,
      '--base-load',
      '1000',
    );
    expect(code).toBe(0);
    expect(stdout).toMatch(
      /^Hour 1 +0\.500 +optimal +10\.00 .*\nHour 2 +9\.000 +infeasible .*\nHour 3 +1\.000 +optimal +32\.89/m,
    );
  });

  test.each([['clear'], ['leader', '--firm', 'A'], ['nash'], ['compare', '--firm', 'A']])(
    '%s exits with 3 on an infeasible market, and names the cause',
    async (command, ...flags) => {
      const { code, stdout } = await run(command, 'infeasible', ...flags);
      expect(code).toBe(3);
      expect(stdout).toMatch(/50 MW short.*"Feeder"/);
    },
  );

  test.each([
    [['leader', 'duopoly', '--firm', 'C'], 'There is no firm "C"'],
    [['leader', 'duopoly', '--firm', 'A', '--time-limit', 'soon'], 'Give a number'],
    [['leader', 'duopoly', '--firm', 'A', '--threads', '0'], 'from 1 to 64'],
    [['clear', 'duopoly', '--bid', 'GC=5'], 'no generator "GC"'],
    [['nash', 'missing'], 'missing.json'],
  ])('%j exits with 2', async (args, message) => {
    expect(await run(...args)).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('a case without firms points to prepare', async () => {
    const { code, stderr } = await runCli(['nash', path.join(ROOT, 'examples', 'matpower', 'plain.m')]);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('`stackelgrid prepare`') });
  });

  test('compare --json holds the four results', async () => {
    expect((await json('compare', 'duopoly', '--firm', 'A', '--starts', '1')).result).toEqual({
      kind: 'comparison',
      status: 'optimal',
      firm: 'A',
      results: LEADER_METHODS.map((method) => expect.objectContaining({ kind: 'leader', method })),
      warnings: [],
      seconds: expect.any(Number),
    });
  });

  test('Ctrl-C ends a study with the points done so far', async () => {
    const flags = [
      '--vary',
      'demand-scale',
      '--values',
      '1:1.999:0.001',
      '--firm',
      'A',
      '--method',
      'sqp',
      '--starts',
      '1000',
    ];
    const study = startCli(['study', example('paper30'), ...flags]);
    await vi.waitFor(() => expect(study.output.stderr).toContain('points done'), 60_000);
    const { code, stdout } = await study.signal('SIGINT');
    expect(code).toBe(0);
    expect(stdout).toMatch(/^1\.999 +skipped/m);
  });
});
