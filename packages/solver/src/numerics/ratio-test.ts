import { seededRandom } from '@stackelgrid/market/algebra';
import type { Basis } from './basis.ts';
import type { Program } from './program.ts';
import { TOLERANCE } from './tolerances.ts';

/**
 * Finds how far a step may go. The dual method guards the signs of held variables' reduced costs; the primal method
 * guards the limits of free variables' values.
 */
export class RatioTest {
  /** The length of the last step that `blocker` allowed. */
  step = 0;
  private readonly program: Program;
  private readonly basis: Basis;
  private readonly floor: Float64Array;
  private readonly ceiling: Float64Array;
  private readonly candidates: Int32Array;
  private readonly random = seededRandom(1);
  private guardsValues = false;
  private spread = 0;

  constructor(program: Program, basis: Basis) {
    this.program = program;
    this.basis = basis;
    this.floor = new Float64Array(program.capacity);
    this.ceiling = new Float64Array(program.capacity);
    this.candidates = new Int32Array(program.capacity);
  }

  /** `spread` widens each range by a random share of it, which breaks the ties that stall the method. */
  begin(guarded: 'values' | 'reducedCosts', spread: number): void {
    this.guardsValues = guarded === 'values';
    this.spread = spread;
    for (let variable = 0; variable < this.program.size; variable++) this.guard(variable);
  }

  /** Sets the range of one variable's output. One that starts outside its range may not get much worse. */
  guard(variable: number): void {
    const { free, input, output } = this.basis;
    const lower = this.program.lower[variable];
    const upper = this.program.upper[variable];
    let floor = -Infinity;
    let ceiling = Infinity;
    if (this.guardsValues) {
      if (free[variable]) {
        floor = lower;
        ceiling = upper;
      }
    } else if (!free[variable] && lower < upper) {
      if (input[variable] < upper - TOLERANCE.feasibility) floor = 0;
      if (input[variable] > lower + TOLERANCE.feasibility) ceiling = 0;
    }
    const current = output[variable];
    if (current < floor - TOLERANCE.feasibility) floor = current - (floor - current) * this.random();
    else if (current > ceiling + TOLERANCE.feasibility) ceiling = current + (current - ceiling) * this.random();
    const margin = this.spread > 0 ? this.spread * (1 + this.random()) : 0;
    this.floor[variable] = floor - margin;
    this.ceiling[variable] = ceiling + margin;
  }

  release(variable: number): void {
    this.floor[variable] = -Infinity;
    this.ceiling[variable] = Infinity;
  }

  /** The variable that stops a step of `sign · change` before `longest`, or −1. Of near ties, the steepest. */
  blocker(change: Float64Array, sign: number, longest: number): number {
    const { floor, ceiling, candidates } = this;
    const { output } = this.basis;
    const { size } = this.program;
    let count = 0;
    let reach = longest;
    for (let variable = 0; variable < size; variable++) {
      const rate = sign * change[variable];
      const speed = Math.abs(rate);
      if (speed <= TOLERANCE.pivot) continue;
      const room = rate > 0 ? ceiling[variable] - output[variable] : output[variable] - floor[variable];
      if (room > reach * speed || room === Infinity) continue;
      candidates[count++] = variable;
      reach = Math.min(reach, Math.max(0, room + TOLERANCE.overshoot) / speed);
    }
    this.step = longest;
    if (reach === longest) return -1;
    let steepest = -1;
    let steepestSpeed = 0;
    for (let k = 0; k < count; k++) {
      const variable = candidates[k];
      const rate = sign * change[variable];
      const step = ((rate > 0 ? ceiling[variable] : floor[variable]) - output[variable]) / rate;
      if (step > reach || Math.abs(rate) <= steepestSpeed) continue;
      steepest = variable;
      steepestSpeed = Math.abs(rate);
      this.step = Math.max(0, step);
    }
    return steepest;
  }
}
