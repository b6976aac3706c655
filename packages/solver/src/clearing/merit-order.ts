import { clamp } from '@stackelgrid/market/algebra';
import type { Market } from '../network/market.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { DispatchProgram } from './dispatch-program.ts';

/** The form is `Basis.reset`'s: the value at which each variable is held, or `undefined` if it is free. */
type Start = (number | undefined)[];

/** The level at which a unit is held at a price; `undefined` if it is on its slope. Never infinite. */
function heldLevel({ cost, hessian, lower, upper }: DispatchProgram, unit: number, price: number): number | undefined {
  const margin = price - cost[unit];
  const level = clamp(margin === 0 ? 0 : margin / hessian[unit], lower[unit], upper[unit]);
  if (!Number.isFinite(level)) return clamp(0, lower[unit], upper[unit]);
  return hessian[unit] >= TOLERANCE.slope && level > lower[unit] && level < upper[unit] ? undefined : level;
}

/** The highest price at which the units supply less than `need`, by bisection. */
function balancingPrice({ cost, hessian, lower, upper }: DispatchProgram, units: number[], need: number): number {
  const isShort = (price: number) => {
    let supply = 0;
    for (let k = 0; k < units.length; k++) {
      const unit = units[k];
      const wanted = price === cost[unit] ? -Infinity : (price - cost[unit]) / hessian[unit];
      supply += clamp(wanted, lower[unit], upper[unit]);
    }
    return supply < need;
  };
  let low = -1;
  let high = 1;
  while (!isShort(low) && low > -1e6) low *= 4;
  while (isShort(high) && high < 1e6) high *= 4;
  for (let round = 0; round < 40; round++) {
    const middle = (low + high) / 2;
    if (isShort(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/** Flat units that offer the same as the marginal one share what is needed, in proportion to their room. */
function shareAmongTies(
  program: DispatchProgram,
  members: number[],
  marginal: number,
  need: number,
  held: Start,
): void {
  const { cost, hessian, lower, upper } = program;
  const tied = members.filter((unit) => hessian[unit] === 0 && cost[unit] === cost[marginal]);
  if (tied.length < 2 || hessian[marginal] > 0) return;
  for (const unit of tied) held[unit] = clamp(0, lower[unit], upper[unit]);
  const short = members.reduce(
    (left, unit) => left - (held[unit] ?? (cost[marginal] - cost[unit]) / hessian[unit]),
    need,
  );
  const rooms = tied.map((unit) =>
    Math.min(Math.abs(short), Math.abs((short > 0 ? upper : lower)[unit] - (held[unit] ?? 0))),
  );
  const total = rooms.reduce((sum, room) => sum + room, 0);
  if (total === 0) return;
  tied.forEach((unit, k) => (held[unit] = (held[unit] ?? 0) + clamp(short / total, -1, 1) * rooms[k]));
}

/** A start for the dispatch: each island in merit order, as if its lines had no limits. */
export function meritOrderStart({ grid, units }: Market, program: DispatchProgram): Start {
  const held = new Array<number | undefined>(program.size).fill(undefined);
  const unitsByIsland = Array.from({ length: grid.islandCount }, (): number[] => []);
  units.forEach(({ node, source, lowest, highest }, unit) => {
    if (source < grid.nodeCount) held[unit] = clamp(0, lowest, highest);
    else unitsByIsland[grid.islandOf[node]].push(unit);
  });
  unitsByIsland.forEach((members, island) => {
    const price = balancingPrice(program, members, program.coupling.need[island]);
    let marginal = -1;
    let nearest = Infinity;
    for (const unit of members) {
      const level = (held[unit] = heldLevel(program, unit, price));
      const distance = level === undefined ? -1 : Math.abs(program.cost[unit] + program.hessian[unit] * level - price);
      if (distance < nearest && program.lower[unit] < program.upper[unit]) [marginal, nearest] = [unit, distance];
    }
    if (marginal < 0) return;
    shareAmongTies(program, members, marginal, program.coupling.need[island], held);
    held[marginal] = undefined;
    held[program.unitCount + island] = 0;
  });
  return held;
}
