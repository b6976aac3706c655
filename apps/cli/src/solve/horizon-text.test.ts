import { parseScenario } from '@stackelgrid/model';
import { solveRun } from '@stackelgrid/solver';
import { expect, test } from 'vitest';
import { clearingText } from './clearing-text.ts';

/** Quarter hours at 50 MW, but for one at 100 MW, of which the line carries 80. */
function dayText(all) {
  const values = Array.from({ length: 96 }, (_, period) => (period === 70 ? 2 : 1));
  const scenario = parseScenario({
    format: 'stackelgrid/1',
    name: 'Quarter hours',
    firms: [],
    buses: [{ id: 'N' }, { id: 'S' }],
    lines: [{ id: 'NS', from: 'N', to: 'S', reactance: 0.1, maxFlow: 80 }],
    generators: [
      { id: 'Cheap', bus: 'N', maxOutput: 200, costIntercept: 10 },
      { id: 'Dear', bus: 'S', maxOutput: 200, costIntercept: 50 },
    ],
    demands: [{ id: 'D', bus: 'S', quantity: 50, quantityProfile: 'load' }],
    periods: values.map((_, period) => ({ id: `q${period}`, hours: 0.25 })),
    profiles: [{ id: 'load', values }],
  });
  return clearingText(scenario, solveRun(scenario, { kind: 'clearing' }), all);
}

test('a long horizon is shown in stretches, with its dearest periods, and counts each by its hours', () => {
  const text = dayText(false);
  expect(text).toContain('Over 96 periods (24 h), the market clears 1,212.50 MWh at prices from 10.00 to 50.00 $/MWh.');
  // 37.5 MWh at 10 and 25 MWh at 50.
  expect(text).toMatch(/^q68 +62\.50 +26\.00 +10\.00 +50\.00\nq72 /m);
  expect(text).toMatch(/^Dearest period.*\n.*\nq70 +0\.25 +100\.00 +50\.00/m);
  expect(text).toMatch(/^Dear +S +5\.00 +0\.00$/m);
  expect(text).toMatch(/^line NS +0\.25 +10\.00 +40\.00 +q70$/m);
});

test('--all shows each period', () => expect(dayText(true).match(/^q\d+ /gm)).toHaveLength(96));
