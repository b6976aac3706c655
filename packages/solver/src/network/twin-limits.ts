import { seededRandom } from '@stackelgrid/market/algebra';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Coupling } from './coupling.ts';

/** A branch's flows under two random dispatches, as a point's direction and signed distance. */
interface Response {
  branch: number;
  direction: number;
  size: number;
}

/** Runs of branches that respond in proportion. */
function proportionalGroups({ grid, at, sourceAt }: Coupling): Response[][] {
  const random = seededRandom(1);
  const pair = grid.createPair();
  for (let k = 0; k < 2 * at.length; k++) {
    const level = random() - 0.5;
    pair[at[k >> 1] + (k & 1)] += level;
    pair[sourceAt[k >> 1] + (k & 1)] -= level;
  }
  grid.solve(pair);
  const responses: Response[] = [];
  for (let branch = 0; branch < grid.branchCount; branch++) {
    const first = grid.flow(pair, branch, 0);
    const second = grid.flow(pair, branch, 1);
    if (Math.abs(first) <= TOLERANCE.pivot) continue;
    responses.push({ branch, direction: Math.atan(second / first), size: first * Math.hypot(1, second / first) });
  }
  responses.sort((one, other) => one.direction - other.direction);
  const groups: Response[][] = [];
  responses.forEach((response, k) => {
    if (k === 0 || response.direction - responses[k - 1].direction > TOLERANCE.residual) groups.push([]);
    groups[groups.length - 1].push(response);
  });
  return groups.filter((group) => group.length > 1);
}

/**
 * Lines in parallel, or in series with no unit between them, carry flows in proportion. The tightest of their limits
 * implies the others, and its multiplier can stand for theirs without changing any unit's price.
 */
export class TwinLimits {
  private readonly coupling: Coupling;
  /** By `2·branch + side`: the branch that seems to imply this limit, and the ratio of their flows. */
  private readonly tighter = new Map<number, { twin: number; ratio: number }>();

  constructor(coupling: Coupling) {
    this.coupling = coupling;
    const { grid, baseFlow } = coupling;
    for (const group of proportionalGroups(coupling)) {
      for (const heading of [1, -1]) {
        const limits = group.map(({ branch, size }) => {
          const side = heading * size > 0 ? 0 : 1;
          const room = side ? baseFlow[branch] - grid.minFlow[branch] : grid.maxFlow[branch] - baseFlow[branch];
          return { branch, side, size, reach: room / Math.abs(size) };
        });
        const tightest = limits.reduce((best, limit) => (limit.reach < best.reach ? limit : best));
        for (const { branch, side, size } of limits) {
          if (branch !== tightest.branch)
            this.tighter.set(2 * branch + side, { twin: tightest.branch, ratio: size / tightest.size });
        }
      }
    }
  }

  /** Two random dispatches can agree by chance, so this compares the lines' responses to every unit. */
  isImplied(branch: number, side: number): boolean {
    const found = this.tighter.get(2 * branch + side);
    if (!found) return false;
    const own = this.coupling.shiftFactorsOf(branch);
    const twin = this.coupling.shiftFactorsOf(found.twin);
    let largest = 0;
    let mismatch = 0;
    for (let unit = 0; unit < own.length; unit++) {
      largest = Math.max(largest, Math.abs(own[unit]));
      mismatch = Math.max(mismatch, Math.abs(own[unit] - found.ratio * twin[unit]));
    }
    return mismatch <= TOLERANCE.residual * largest;
  }
}
