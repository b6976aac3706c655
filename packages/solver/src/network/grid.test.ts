import { seededRandom } from '@stackelgrid/market/algebra';
import { expect, test } from 'vitest';
import { market } from '../testing/markets.ts';
import { randomMarket } from '../testing/random-market.ts';
import { Coupling } from './coupling.ts';
import { buildMarket, injectionsOf } from './market.ts';

test('flow = PTDF × level + base flow, on any network', () => {
  for (let seed = 0; seed < 30; seed++) {
    const built = buildMarket(randomMarket(seed, { buses: 25, generators: 8, demands: 8 }));
    const coupling = new Coupling(built);
    const random = seededRandom(seed);
    const levels = Float64Array.from(built.units, random);
    built.grid.flows(injectionsOf(built, levels)).forEach((flow, branch) => {
      const factors = coupling.shiftFactorsOf(branch);
      expect(levels.reduce((sum, level, unit) => sum + level * factors[unit], coupling.baseFlow[branch])).toBeCloseTo(
        flow,
        8,
      );
    });
  }
});

const parallel = (first, second) =>
  market({
    lines: [
      { id: 'P', from: '1', to: '2', ...first },
      { id: 'Q', from: '1', to: '2', ...second },
    ],
  });

test('refuses reactances that cancel out, and names the lines', () => {
  expect(() => buildMarket(parallel({ reactance: 0.1 }, { reactance: -0.1 }))).toThrow(/lines "P", "Q" cancel out/);
});

test('refuses a phase shift in a loop without reactance', () => {
  expect(() => buildMarket(parallel({ reactance: 0 }, { reactance: 0, phaseShift: 1 }))).toThrow(
    /Line "Q" closes a loop/,
  );
});
