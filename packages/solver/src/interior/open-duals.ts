import { seededRandom } from '@stackelgrid/market/algebra';
import type { NormalEquations } from './normal-equations.ts';

const RIDGE = 1e-11;
const FILTERS = 3;
/** Of a random vector of size 1, more than this survives the filters only where a dual is open. */
const SURVIVES = 1e-5;

/**
 * By row: 1 where other optimal duals exist. The barrier ends amid all optimal duals, so a reduced cost that is 0 there
 * is 0 at all of them, and the duals may move in just those directions that keep these at 0. Solving with such columns
 * alone keeps the part of a random vector that lies in these directions, and filters out the rest.
 */
export function openDuals(equations: NormalEquations, reducedCosts: Float64Array): Uint8Array {
  const weights = new Float64Array(reducedCosts.length);
  for (let column = 0; column < weights.length; column++) if (reducedCosts[column] === 0) weights[column] = 1;
  equations.factor(weights, RIDGE);
  const random = seededRandom(1);
  const probe = new Float64Array(equations.positionOf.length);
  for (let row = 0; row < probe.length; row++) probe[row] = 1 + random();
  for (let filter = 0; filter < FILTERS; filter++) {
    equations.solve(probe);
    for (let row = 0; row < probe.length; row++) probe[row] *= RIDGE;
  }
  const open = new Uint8Array(probe.length);
  for (let row = 0; row < probe.length; row++) if (Math.abs(probe[row]) > SURVIVES) open[row] = 1;
  return open;
}
