/**
 * A convex quadratic program: minimise Σ (cost·z + hessian·z²/2) over lower ≤ z ≤ upper and linear equations.
 *
 * The equations are never written out. Each variable has a value and a reduced cost, and the equations with their
 * optimality conditions fix one of the two for every variable (its output) once the other (its input) is given.
 * A program knows one such split that its structure solves directly; `Basis` builds every other split on that one.
 */
export abstract class Program {
  /** Variables in use. Lines join as they come to matter, so this grows up to `capacity`. */
  size = 0;
  readonly capacity: number;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly cost: Float64Array;
  readonly hessian: Float64Array;
  /** The variables whose `hessian` is not 0. */
  readonly curved: number[] = [];
  /** The split that `sweep` solves: 1 where the output is the value, 0 where it is the reduced cost. */
  readonly solvesValue: Uint8Array;

  protected constructor(capacity: number) {
    this.capacity = capacity;
    this.lower = new Float64Array(capacity);
    this.upper = new Float64Array(capacity);
    this.cost = new Float64Array(capacity);
    this.hessian = new Float64Array(capacity);
    this.solvesValue = new Uint8Array(capacity);
  }

  protected addVariable(lower: number, upper: number, solvesValue: boolean, cost = 0, hessian = 0): number {
    const variable = this.size++;
    this.lower[variable] = lower;
    this.upper[variable] = upper;
    this.cost[variable] = cost;
    this.hessian[variable] = hessian;
    this.solvesValue[variable] = solvesValue ? 1 : 0;
    if (hessian > 0) this.curved.push(variable);
    return variable;
  }

  /** Computes all outputs from all inputs. Without `withConstants` it maps a change of inputs to a change of outputs. */
  abstract sweep(input: Float64Array, output: Float64Array, withConstants: boolean): void;

  /** A shortcut for what a sweep of one unit of input at `variable` gives at `others`. False if there is none. */
  respond?(variable: number, others: readonly number[], response: Float64Array): boolean;

  /** Moves `solvesValue` towards `free` around `variable`, as far as a sweep can still solve it. */
  abstract follow(variable: number, free: Uint8Array): void;

  /**
   * Adds left-out variables whose limits the last sweep broke. With `raySign`, that sweep was a direction, and they
   * are those that stand in its way. False only if there are none.
   */
  abstract addLimits(raySign?: number): boolean;

  /** Likewise for left-out variables that would lower the objective. No bound holds while there are any. */
  addColumns?(raySign?: number): boolean;
}
