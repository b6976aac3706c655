import { seededRandom } from '../numerics/random.ts';
import type { Incumbent } from './incumbent.ts';
import { COMPLEMENTARY, type Relaxation } from './relaxation.ts';
import { X } from './x.ts';

/** The local search gets this share of the tree's pivots, and this many to begin with. */
const SHARE = X.heur ?? 0.1;
const ALLOWANCE = 200;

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
    const kind = X.kind ?? this.tries++ % 4;
    const before = this.incumbent.promised;
    this.incumbent.climbFromOffers(this.startingOffers(relaxation, kind));
    if (X.log && this.incumbent.promised > before + 1e-4 * Math.abs(before))
      console.log('  kind', kind, relaxation.solver.pivots, this.incumbent.promised);
  }

  private startingOffers(relaxation: Relaxation, kind: number): Float64Array {
    const { problem, solver } = relaxation;
    const { random } = this;
    const atNode = relaxation.offers();
    const { offers: best } = this.incumbent.best;
    if (kind === 0) return atNode;
    if (kind === 1) {
      // Units that the node puts at a limit stay there, whatever the price turns out to be.
      return problem.offers(({ unit, minBid, maxBid }, index) => {
        const { lowest, highest } = problem.market.units[unit];
        const level = solver.basis.value(unit);
        return level > highest - COMPLEMENTARY ? minBid : level < lowest + COMPLEMENTARY ? maxBid : atNode[index];
      });
    }
    if (kind === 2) return problem.offers((_, index) => (random() < 0.3 ? atNode : best)[index]);
    const changed = Math.floor(random() * best.length);
    return problem.offers(({ minBid, maxBid }, index) =>
      index !== changed && random() > 1 / best.length ? best[index] : random() < 0.5 ? minBid : maxBid,
    );
  }
}
