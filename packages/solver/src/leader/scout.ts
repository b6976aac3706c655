import { seededRandom } from '@stackelgrid/market/algebra';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Bounder } from './bounder.ts';
import type { Incumbent } from './incumbent.ts';
import type { LeaderProblem } from './problem.ts';
import type { Violation } from './relaxation.ts';

/** The local search gets this share of the tree's pivots, and this many to begin with. */
const SHARE = 0.2;
const ALLOWANCE = 200;
/** Its share once the search has gone on for long without better bids: three times as long as they took, and more. */
const LATE_SHARE = 0.05;
const PATIENCE = 5000;
/** Clearings in one walk. Each costs about a tenth of a climb. */
const WALK_STEPS = 12;

/** Looks for better bids, by climbing from starts near a node's point or near the best bids. */
export class Scout {
  private readonly incumbent: Incumbent;
  private readonly node: Bounder;
  private readonly problem: LeaderProblem;
  private readonly random: () => number;
  private readonly starts = [
    () => this.nearest.offers,
    () => this.atLimits(),
    () => this.crossover(),
    () => this.walk(),
  ];
  /** Of the nodes since the last try, the one that is nearest to a clearing. */
  private nearest: { broken: number; offers: Float64Array; levels: number[] } = {
    broken: Infinity,
    offers: new Float64Array(),
    levels: [],
  };
  private tries = 0;
  private lastGain = { profit: -Infinity, pivots: 0 };

  constructor(incumbent: Incumbent, node: Bounder, seed: number) {
    this.incumbent = incumbent;
    this.node = node;
    this.problem = node.problem;
    this.random = seededRandom(seed);
  }

  /** Looks at the node just solved, and tries one start if the local search has effort to spare. */
  visit(violations: readonly Violation[]): void {
    const { node, problem } = this;
    const broken = violations.reduce((sum, { slack, multiplier }) => sum + slack * multiplier, 0);
    if (!(broken > this.nearest.broken))
      this.nearest = { broken, offers: node.offers(), levels: problem.own.map(({ unit }) => node.levelOf(unit)) };
    const pivots = node.effort;
    const { profit } = this.incumbent.best;
    if (profit > this.lastGain.profit) this.lastGain = { profit, pivots };
    const early = Math.min(pivots, 3 * this.lastGain.pivots + PATIENCE);
    if (this.incumbent.effort > SHARE * early + LATE_SHARE * (pivots - early) + ALLOWANCE) return;
    this.incumbent.climbFromOffers(this.starts[this.tries++ % this.starts.length]());
    this.nearest.broken = Infinity;
  }

  /** Units that the node puts at a limit stay there, whatever the price turns out to be. */
  private atLimits(): Float64Array {
    const atNode = this.nearest.offers;
    return this.problem.offers(({ unit, minBid, maxBid }, index) => {
      const { lowest, highest } = this.problem.market.units[unit];
      const level = this.nearest.levels[index];
      return level > highest - TOLERANCE.complementary
        ? minBid
        : level < lowest + TOLERANCE.complementary
          ? maxBid
          : atNode[index];
    });
  }

  private crossover(): Float64Array {
    const atNode = this.nearest.offers;
    return this.problem.offers((_, index) => (this.random() < 0.3 ? atNode : this.incumbent.best.offers)[index]);
  }

  /** Steps away from the best bids, and then takes only the steps that gain and do not lead back. */
  private walk(): Float64Array {
    const { best, replay } = this.incumbent;
    let here = { offers: best.offers, profit: -Infinity };
    for (let step = 0; step < WALK_STEPS; step++) {
      const offers = this.mutate(step === 0 ? this.mutate(here.offers) : here.offers);
      const dispatch = replay.clear(offers);
      const profit = dispatch ? this.problem.profitIn(dispatch) : -Infinity;
      if (profit > here.profit && Math.abs(profit - best.profit) > 1e-5 * Math.abs(profit)) here = { offers, profit };
    }
    return here.offers;
  }

  /** Moves all offers below their highest together, or one offer to anywhere, most often to an end of its range. */
  private mutate(offers: Float64Array): Float64Array {
    const { random, problem } = this;
    if (random() < 0.2) {
      const factor = 0.8 + 0.6 * random();
      return problem.offers(({ maxBid }, index) => (offers[index] < maxBid ? factor * offers[index] : maxBid));
    }
    const changed = Math.floor(random() * offers.length);
    const place = 3 * random() - 1;
    return problem.offers(({ minBid, maxBid }, index) =>
      index === changed ? minBid + place * (maxBid - minBid) : offers[index],
    );
  }
}
