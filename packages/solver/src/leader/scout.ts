import { seededRandom } from '../numerics/random.ts';
import type { Incumbent } from './incumbent.ts';
import { COMPLEMENTARY, type Relaxation } from './relaxation.ts';

/** The local search gets this share of the tree's pivots, and this many to begin with. */
const SHARE = 0.2;
const ALLOWANCE = 200;
const STARTS = ['node', 'limits', 'crossover', 'mutation'] as const;

/** Looks for better bids, by climbing from starts near a node's point or near the best bids. */
export class Scout {
  private readonly incumbent: Incumbent;
  private readonly random: () => number;
  private tries = 0;

  constructor(incumbent: Incumbent, seed: number) {
    this.incumbent = incumbent;
    this.random = seededRandom(seed);
  }

  visit(relaxation: Relaxation): void {
    if (this.incumbent.effort > SHARE * relaxation.solver.pivots + ALLOWANCE) return;
    this.incumbent.climbFromOffers(this.startingOffers(relaxation, STARTS[this.tries++ % STARTS.length]));
  }

  private startingOffers(relaxation: Relaxation, kind: (typeof STARTS)[number]): Float64Array {
    const { problem, solver } = relaxation;
    const { random } = this;
    const atNode = relaxation.offers();
    const { offers: best } = this.incumbent.best;
    if (kind === 'node') return atNode;
    if (kind === 'limits') {
      // Units that the node puts at a limit stay there, whatever the price turns out to be.
      return problem.offers(({ unit, minBid, maxBid }, index) => {
        const { lowest, highest } = problem.market.units[unit];
        const level = solver.basis.value(unit);
        return level > highest - COMPLEMENTARY ? minBid : level < lowest + COMPLEMENTARY ? maxBid : atNode[index];
      });
    }
    if (kind === 'crossover') return problem.offers((_, index) => (random() < 0.3 ? atNode : best)[index]);
    const changed = Math.floor(random() * best.length);
    return problem.offers(({ minBid, maxBid }, index) =>
      index !== changed && random() > 1 / best.length ? best[index] : random() < 0.5 ? minBid : maxBid,
    );
  }
}
