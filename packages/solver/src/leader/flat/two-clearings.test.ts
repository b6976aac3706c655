import { seededRandom } from '@stackelgrid/market/algebra';
import { expect, test } from 'vitest';
import { KktProgram } from '../../clearing/kkt-program.ts';
import { randomMarket } from '../../testing/random-market.ts';
import { decisionOf } from '../decisions.ts';
import { LeaderProblem } from '../problem.ts';
import { Relaxation } from '../relaxation.ts';
import { Replay } from '../replay.ts';
import { flattened } from '../testing/variants.ts';
import { NetworkRows } from './network-rows.ts';
import { TwoClearings } from './two-clearings.ts';

test('along random dives, the two clearings give the bound of the general relaxation without its cut', () => {
  const counts = { equal: 0, higher: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const problem = new LeaderProblem(flattened(randomMarket(seed, { buses: 30, generators: 15, demands: 15 })), 'A');
    const first = new Replay(problem).clear(problem.toOffers([]));
    if (!first) continue;
    const general = new Relaxation(problem, new KktProgram(problem.market, problem.own, true));
    general.startFrom(first);
    const flat = new TwoClearings(problem, new NetworkRows(problem, general.program, () => false), first.levels);
    const random = seededRandom(seed);
    for (let path, start; flat.solve(path, start, -1e6) === 'optimal';) {
      const violations = flat.violations();
      start = flat.save();
      const rounding = 1e-7 * (problem.money + Math.abs(flat.bound));
      general.solve();
      expect(flat.bound, `seed ${seed}`).toBeGreaterThan(general.bound() - rounding);
      // The real clearing looks at the lines that are left out only now and then.
      counts[flat.bound < general.bound() + rounding ? 'equal' : 'higher']++;
      if (violations.length === 0) break;
      const [{ pair }, binds] = [violations[Math.floor(random() * violations.length)], random() < 0.5];
      path = { decision: decisionOf(pair, binds), before: path };
      general.decide(pair, binds);
    }
  }
  expect(counts.equal).toBeGreaterThan(500);
  expect(counts.higher).toBeLessThan(0.05 * counts.equal);
});
