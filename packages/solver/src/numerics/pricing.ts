import type { Basis } from './basis.ts';
import type { Program } from './program.ts';
import { TOLERANCE } from './tolerances.ts';

/**
 * The variable furthest outside its limits, or −1; an `excused` one may be a little outside. Held ones come first: while
 * one of them has yet to move, a limit that seems out of reach may not be.
 */
export function worstValue(program: Program, basis: Basis, excused: Uint8Array): number {
  const { size, lower, upper } = program;
  const { free, input, output } = basis;
  let worst = -1;
  let worstExcess = 0;
  for (let variable = 0; variable < size; variable++) {
    const value = free[variable] ? output[variable] : input[variable];
    if (lower[variable] - value <= TOLERANCE.feasibility && value - upper[variable] <= TOLERANCE.feasibility) continue;
    if (!free[variable]) return variable;
    const excess = Math.max(lower[variable] - value, value - upper[variable]);
    if (excess <= worstExcess || (excused[variable] && excess <= TOLERANCE.kkt)) continue;
    worst = variable;
    worstExcess = excess;
  }
  return worst;
}

/**
 * The variable whose move lowers the objective fastest, or −1. Free ones come first: while one of them has a reduced
 * cost, those of the held ones are not the objective's true rates.
 */
export function worstReducedCost(program: Program, basis: Basis): number {
  const { size, lower, upper } = program;
  const { free, input, output } = basis;
  let worst = -1;
  let worstRate: number = TOLERANCE.feasibility;
  for (let variable = 0; variable < size; variable++) {
    if (free[variable]) {
      if (Math.abs(input[variable]) > TOLERANCE.feasibility) return variable;
    } else if (Math.abs(output[variable]) > worstRate) {
      const room = output[variable] > 0 ? input[variable] - lower[variable] : upper[variable] - input[variable];
      if (room > TOLERANCE.feasibility) [worst, worstRate] = [variable, Math.abs(output[variable])];
    }
  }
  return worst;
}
