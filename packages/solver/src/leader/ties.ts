import type { Face } from './face.ts';
import type { Pair } from './relaxation.ts';
import type { Replay } from './replay.ts';

/** Offers, and what they earn however the operator breaks ties. */
export interface AssuredOffers {
  offers: Float64Array;
  profit: number;
}

/** How far inside its face a point is moved, in the market's own units, before it is scaled back to the budget. */
const MARGIN = 1e-4;

/** Keeps a pair's multiplier, or else its slack, at least `MARGIN` away from 0. False if the face has no such point. */
function separate(face: Face, pair: Pair, by: 'multiplier' | 'slack'): boolean {
  const { relaxation } = face;
  const { lower, upper, offerOf } = relaxation.program;
  const { basis } = relaxation.solver;
  const own = relaxation.owner(pair);
  const level = relaxation.levelVariable(pair);
  const multiplier = relaxation.multiplierVariable(pair);
  const touched = [level, multiplier, relaxation.multiplierVariable(pair ^ 1), own ? offerOf[own.unit] : -1].filter(
    (v) => v >= 0,
  );
  const before = { basis: basis.save(), binds: face.binds(pair), limits: touched.map((v) => [lower[v], upper[v]]) };

  if (by === 'slack') {
    face.setBinding(pair, false);
    if (pair & 1) lower[level] += MARGIN;
    else upper[level] -= MARGIN;
  } else {
    face.setBinding(pair, true);
    lower[multiplier] = MARGIN;
    if (own) [lower[offerOf[own.unit]], upper[offerOf[own.unit]]] = [own.minBid, own.maxBid];
  }
  if (lower[level] <= upper[level] && face.solve() !== undefined) return true;
  face.setBinding(pair, before.binds);
  touched.forEach((variable, k) => ([lower[variable], upper[variable]] = before.limits[k]));
  basis.restore(before.basis);
  basis.refresh();
  return false;
}

/** A pair is weak while both its slack and its multiplier are about 0: the clearing there could go either way. */
function isWeak(face: Face, pair: Pair): boolean {
  const { relaxation } = face;
  return (
    face.slack(pair) < MARGIN / 2 && relaxation.solver.basis.value(relaxation.multiplierVariable(pair)) < MARGIN / 2
  );
}

function currentOffers({ relaxation }: Face): Float64Array {
  return relaxation.problem.offers(({ unit }) => relaxation.solver.basis.value(relaxation.program.offerOf[unit]));
}

/** Offers inside the face where as few pairs as possible are weak. The face is left as it was. */
function innerOffers(face: Face, order: readonly ('multiplier' | 'slack')[]): Float64Array {
  const { relaxation } = face;
  const start = relaxation.solver.basis.save();
  const tried = new Map<Pair, boolean>();
  for (;;) {
    const weak = relaxation.pairs().filter((pair) => !tried.has(pair) && isWeak(face, pair));
    if (weak.length === 0 || relaxation.solver.shouldStop()) break;
    // An idle step's offer can rise only once those of the later steps have.
    const isHeldBack = (pair: Pair) =>
      pair & 1 && relaxation.program.offerOf[pair >> 1] >= 0 && !relaxation.owner(pair);
    for (const pair of [...weak.filter((pair) => !isHeldBack(pair)), ...weak.filter(isHeldBack).reverse()]) {
      if (!isWeak(face, pair) || relaxation.solver.shouldStop()) continue;
      tried.set(pair, face.binds(pair));
      order.some((by) => separate(face, pair, by));
    }
  }
  const inner = currentOffers(face);
  for (const [pair, binds] of [...tried].reverse()) face.setBinding(pair, binds);
  relaxation.solver.basis.restore(start);
  relaxation.solver.basis.refresh();
  return inner;
}

/** Where the offer does not matter, the plainest one: the unit's cost, if that is clear of the price. */
function plainOffers(face: Face, offers: Float64Array): Float64Array {
  const { relaxation } = face;
  const marginal = relaxation.offers();
  return relaxation.problem.offers(({ unit, cost }, index) => {
    const [full, idle] = [2 * unit, 2 * unit + 1].map((pair) => face.slack(pair) < MARGIN / 2);
    const isClear = (full && cost < marginal[index] - MARGIN) || (idle && cost > marginal[index] + MARGIN);
    return isClear ? cost : offers[index];
  });
}

/**
 * Offers next to the face's optimum that earn within `budget` $/h of `promised` in any correct clearing, or else the
 * best found. The optimum itself often sits on a tie, which the leader's problem assumes to go its way.
 */
export function moveOffTies(face: Face, replay: Replay, promised: number, budget: number): AssuredOffers {
  const { problem } = face.relaxation;
  const exact = currentOffers(face);
  let best: AssuredOffers = { offers: exact, profit: -Infinity };
  const lossAt = (offers: Float64Array) => {
    const profit = replay.assuredProfit(offers);
    if (profit > best.profit) best = { offers, profit };
    return promised - profit;
  };
  /** Walks in from `target` towards the optimum, where the loss falls in step, until the tie takes over again. */
  const approach = (target: Float64Array) => {
    for (let share = 1, before = Infinity, round = 0; round < 6; round++) {
      const loss = lossAt(problem.offers((_, index) => exact[index] + share * (target[index] - exact[index])));
      if (loss <= budget) return true;
      if (loss > 0.9 * before) break;
      share *= Math.max(0.03, (0.5 * budget) / loss);
      before = loss;
    }
    return false;
  };
  const plain = plainOffers(face, exact);
  if (lossAt(plain) <= budget || approach(innerOffers(face, ['multiplier', 'slack']))) return best;
  // Shading each offer by its margin makes the operator prefer, of tied dispatches, the one that the leader does.
  if (approach(replay.shade(exact, -MARGIN))) return best;
  const inner = innerOffers(face, ['slack', 'multiplier']);
  if (!approach(inner)) approach(replay.shade(inner, -0.1 * MARGIN));
  return best;
}
