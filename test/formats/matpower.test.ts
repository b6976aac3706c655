import { readdirSync, readFileSync } from 'node:fs';
import { readScenario, writeScenario } from '@stackelgrid/formats';
import { clearMarket } from '@stackelgrid/solver';
import { expect, test } from 'vitest';
import { randomMarket } from '../../packages/solver/src/testing/random-market.ts';
import { examplePath, loadExample } from './examples.ts';

const { cases } = JSON.parse(readFileSync(examplePath('matpower/answers.json'), 'utf8'));
const names = readdirSync(examplePath('matpower')).flatMap((file) => (file.endsWith('.m') ? file.slice(0, -2) : []));

async function throughMatpower(scenario) {
  const { bytes, warnings } = await writeScenario(scenario, 'm');
  return { scenario: (await readScenario({ fileName: 'case.m', bytes })).scenario, warnings };
}

test.each(names.filter((name) => !cases[name].exit))(
  "%s gives MATPOWER's answer, also when written back",
  async (name) => {
    const scenario = await loadExample(`matpower/${name}.m`);
    for (const result of [clearMarket(scenario), clearMarket((await throughMatpower(scenario)).scenario)]) {
      expect(result.cost).toBeCloseTo(cases[name].cost, 3);
      for (const [bus, price] of Object.entries(cases[name].prices)) {
        expect(result.buses.find(({ id }) => id === bus).price).toBeCloseTo(price, 3);
      }
    }
  },
);

test('stranded_load is infeasible, at its bus', async () => {
  expect(clearMarket(await loadExample('matpower/stranded_load.m'))).toMatchObject({
    status: 'infeasible',
    reason: expect.stringContaining(`bus "${cases.stranded_load.names}"`),
  });
});

test('a random market written as a MATPOWER case clears to the same welfare', async () => {
  let compared = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const { priceCap: _cap, generators, ...market } = randomMarket(seed, { buses: 6 });
    const original = { ...market, generators: generators.map(({ bid: _bid, ...generator }) => generator) };
    const { scenario, warnings } = await throughMatpower(original);
    if (warnings.some((warning) => warning.includes('could not be written'))) continue;
    const [before, after] = [clearMarket(original), clearMarket(scenario)];
    expect(after.status, `seed ${seed}`).toBe(before.status);
    if (before.status !== 'optimal') continue;
    expect(after.welfare, `seed ${seed}`).toBeCloseTo(before.welfare, 4);
    compared++;
  }
  expect(compared).toBeGreaterThan(50);
});
