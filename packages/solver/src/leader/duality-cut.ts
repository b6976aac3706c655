import type { KktProgram } from '../clearing/kkt-program.ts';
import type { LeaderProblem } from './problem.ts';

/** A larger capacity stands for no limit. Its terms would swamp the rest, and the cut holds without them. */
const LARGEST_CAPACITY = 1e3;

/**
 * Adds strong duality to the relaxation: the leader's revenue, as the objective counts it, is at least
 *
 *     Σ own [offer·level + slope·level² + up·highest − down·lowest]
 *
 * with each `offer·level` replaced by its McCormick envelope, and each square by its tangent at `levels`. Without this
 * the relaxation is unbounded wherever demand is fixed and the leader is pivotal.
 */
export function addDualityCut(program: KktProgram, { market, own }: LeaderProblem, levels: Float64Array): void {
  const weights = program.cost.slice().map((cost) => -cost);
  let floor = 0;
  for (const { unit, minBid, maxBid } of own) {
    const { lowest, highest } = market.units[unit];
    const offer = program.offerOf[unit];
    // offer·level = minBid·level + lowest·(offer − minBid) + excess, where excess = (offer − minBid)·(level − lowest).
    weights[unit] = -minBid;
    weights[offer] = -lowest;
    weights[program.downOf[unit]] = lowest;
    floor -= lowest * minBid;
    if (highest > LARGEST_CAPACITY) continue;
    weights[program.upOf[unit]] = -highest;
    const excess = program.addColumn(0, Infinity);
    weights[excess] = -1;
    program.addRow(minBid * lowest - maxBid * highest, [excess, unit, offer], [1, minBid - maxBid, lowest - highest]);
  }
  market.units.forEach(({ slope }, unit) => {
    weights[unit] -= 2 * slope * levels[unit];
    floor -= slope * levels[unit] ** 2;
  });

  const variables = Array.from(weights.keys()).filter((variable) => weights[variable] !== 0);
  // The row is scaled to a typical unit's size, as its tolerance is absolute.
  const scale = 1 / Math.sqrt(market.units.length);
  program.addRow(
    scale * floor,
    variables,
    variables.map((variable) => scale * weights[variable]),
    -scale,
  );
}
