import { PivotMatrix } from '@stackelgrid/market/algebra';
import type { Program } from './program.ts';
import { TOLERANCE } from './tolerances.ts';

export interface BasisSnapshot {
  size: number;
  kernel: number[];
  /** `free`, then the program's split. */
  flags: Uint8Array;
  /** Inputs, outputs, then half of the kernel's matrix. */
  numbers: Float64Array;
}

/**
 * An active set of a `Program`, and a point on its equations. A free variable's input is its reduced cost and its
 * output its value; a held variable's are the other way round. The kernel is the few variables whose split differs
 * from the program's own, and a dense matrix gives their outputs from their inputs.
 */
export class Basis {
  readonly free: Uint8Array;
  readonly input: Float64Array;
  readonly output: Float64Array;
  /** A direction solved worse than this, relative to its size, is refined. */
  drift: number = TOLERANCE.drift;
  /** How far the last direction was from meeting the equations. */
  residual = 0;
  private readonly program: Program;
  private kernel: number[] = [];
  /** A variable's index in `kernel`, or −1. */
  private readonly slotOf: Int32Array;
  private readonly matrix = new PivotMatrix();
  private size = 0;
  private pivotsSinceInverse = 0;
  /** Since the last inverse. Once they have cost as much as a new one would, it is due. */
  private refinements = 0;
  /** All zero between calls. */
  private readonly sweepInput: Float64Array;
  private readonly sweepOutput: Float64Array;
  private readonly kernelInput: Float64Array;
  private readonly kernelOutput: Float64Array;

  constructor(program: Program) {
    const { capacity } = (this.program = program);
    this.free = new Uint8Array(capacity);
    this.slotOf = new Int32Array(capacity).fill(-1);
    this.input = new Float64Array(capacity);
    this.output = new Float64Array(capacity);
    this.sweepInput = new Float64Array(capacity);
    this.sweepOutput = new Float64Array(capacity);
    this.kernelInput = new Float64Array(capacity);
    this.kernelOutput = new Float64Array(capacity);
  }

  value(variable: number): number {
    return this.free[variable] ? this.output[variable] : this.input[variable];
  }

  reducedCost(variable: number): number {
    return this.free[variable] ? this.input[variable] : this.output[variable];
  }

  /** Starts afresh: `held(variable)` is the value to hold it at, or `undefined` to leave it free. */
  reset(held: (variable: number) => number | undefined): void {
    const { program, free } = this;
    this.size = program.size;
    this.output.fill(0);
    for (let variable = 0; variable < this.size; variable++) {
      const value = held(variable);
      free[variable] = value === undefined ? 1 : 0;
      this.input[variable] = value ?? 0;
    }
    const kernel: number[] = [];
    for (let variable = 0; variable < this.size; variable++) {
      if (free[variable] !== program.solvesValue[variable]) program.follow(variable, free);
      if (free[variable] !== program.solvesValue[variable]) kernel.push(variable);
    }
    this.setKernel(kernel);
    this.invert();
  }

  /** Recomputes the outputs from the inputs, so that the point meets the equations whatever errors pivots gathered. */
  refresh(): void {
    const { program, input, output, sweepInput, sweepOutput, kernelInput, kernelOutput } = this;
    for (; this.size < program.size; this.size++) {
      this.free[this.size] = program.solvesValue[this.size];
      input[this.size] = 0;
    }
    for (let attempt = 0, residual = 0; ; attempt++) {
      // A small error that stays is the sweep's own rounding, which a new inverse would not mend.
      if (attempt === 3 && this.pivotsSinceInverse > 0 && !(residual <= TOLERANCE.feasibility)) this.invert();
      const { kernel } = this;
      sweepInput.set(input.subarray(0, this.size));
      for (const variable of kernel) sweepInput[variable] = output[variable];
      program.sweep(sweepInput, sweepOutput, true);
      residual = 0;
      for (let slot = 0; slot < kernel.length; slot++) {
        kernelInput[slot] = input[kernel[slot]] - sweepOutput[kernel[slot]];
        residual = Math.max(residual, Math.abs(kernelInput[slot]));
      }
      const solved = residual <= (attempt < 2 ? TOLERANCE.residual : TOLERANCE.overshoot);
      if (solved || attempt === 5) {
        for (const variable of kernel) {
          // An error that will not go away moves into the inputs, where the solver sees it.
          if (!solved) input[variable] = sweepOutput[variable];
          sweepOutput[variable] = output[variable];
        }
        output.set(sweepOutput.subarray(0, this.size));
        sweepInput.fill(0, 0, this.size);
        return;
      }
      this.matrix.multiply(kernelInput, kernelOutput);
      for (let slot = 0; slot < kernel.length; slot++) output[kernel[slot]] += kernelOutput[slot];
      sweepInput.fill(0, 0, this.size);
    }
  }

  /**
   * Writes the change of every output for one unit of `variable`'s input. The entry of `variable` itself is the
   * curvature along that direction. Returns false if the direction is inexact, so that `invert` is due.
   */
  direction(variable: number, change: Float64Array): boolean {
    const { program, kernel, sweepInput, kernelInput, kernelOutput, matrix } = this;
    const ownSlot = this.slotOf[variable];
    const count = kernel.length;
    if (ownSlot >= 0) {
      for (let slot = 0; slot < count; slot++) kernelOutput[slot] = matrix.get(slot, ownSlot);
    } else {
      this.respond(variable, kernelInput);
      for (let slot = 0; slot < count; slot++) kernelInput[slot] = -kernelInput[slot];
      matrix.multiply(kernelInput, kernelOutput);
      sweepInput[variable] = 1;
    }
    for (let slot = 0; slot < count; slot++) sweepInput[kernel[slot]] = kernelOutput[slot];
    let exact: boolean;
    for (let refinements = 0; ; refinements++) {
      program.sweep(sweepInput, change, false);
      let residual = 0;
      let size = 1;
      for (let slot = 0; slot < count; slot++) {
        kernelInput[slot] = (slot === ownSlot ? 1 : 0) - change[kernel[slot]];
        residual = Math.max(residual, Math.abs(kernelInput[slot]));
        size = Math.max(size, Math.abs(sweepInput[kernel[slot]]));
      }
      this.residual = residual;
      exact = residual <= this.drift * size;
      if (exact || refinements === 2) break;
      matrix.multiply(kernelInput, kernelOutput);
      for (let slot = 0; slot < count; slot++) sweepInput[kernel[slot]] += kernelOutput[slot];
      this.refinements++;
    }
    for (const member of kernel) {
      change[member] = sweepInput[member];
      sweepInput[member] = 0;
    }
    sweepInput[variable] = 0;
    change[variable] = this.curvature(variable, change);
    return (exact && this.refinements <= 10 + count) || this.pivotsSinceInverse === 0;
  }

  /** As a sum of squares, curvature tells a true 0 from a small number far better than the matrix does. */
  curvature(variable: number, change: Float64Array): number {
    const { free } = this;
    const { hessian, curved } = this.program;
    let sum = free[variable] ? 0 : hessian[variable];
    for (let k = 0; k < curved.length; k++) {
      const other = curved[k];
      sum += free[other] * hessian[other] * change[other] * change[other];
    }
    return sum > TOLERANCE.curvature ? sum : 0;
  }

  /** Frees a held variable, or holds a free one. `change` is its direction, whose curvature must not be 0. */
  toggle(variable: number, change: Float64Array): void {
    this.matrix.pivot(this.enlist(variable, change));
    this.swap(variable);
    this.shrink(variable);
  }

  /** Toggles a free and a held variable together, as the simplex method does. */
  exchange(first: number, firstChange: Float64Array, second: number, secondChange: Float64Array): void {
    const firstSlot = this.enlist(first, firstChange);
    this.matrix.pivotPair(firstSlot, this.enlist(second, secondChange));
    this.swap(first);
    this.swap(second);
    this.program.follow(second, this.free);
    this.shrink(first);
  }

  /** Rebuilds the kernel's matrix. Where it is singular, variables go back to the program's own split. */
  invert(): void {
    const { kernel, matrix, kernelInput } = this;
    matrix.resize(kernel.length);
    kernel.forEach((variable, column) => {
      this.respond(variable, kernelInput);
      for (let row = 0; row < kernel.length; row++) matrix.set(row, column, kernelInput[row]);
    });
    for (const slot of matrix.invert(TOLERANCE.residual)) this.swap(kernel[slot]);
    this.dropSettled();
    this.pivotsSinceInverse = this.refinements = 0;
  }

  save(): BasisSnapshot {
    const { size, kernel } = this;
    const flags = new Uint8Array(2 * size);
    flags.set(this.free.subarray(0, size));
    flags.set(this.program.solvesValue.subarray(0, size), size);
    const numbers = new Float64Array(2 * size + (kernel.length * (kernel.length + 1)) / 2);
    numbers.set(this.input.subarray(0, size));
    numbers.set(this.output.subarray(0, size), size);
    this.matrix.save(numbers, 2 * size);
    return { size, kernel: kernel.slice(), flags, numbers };
  }

  restore({ size, kernel, flags, numbers }: BasisSnapshot): void {
    this.size = size;
    this.free.set(flags.subarray(0, size));
    this.program.solvesValue.set(flags.subarray(size));
    this.input.set(numbers.subarray(0, size));
    this.output.set(numbers.subarray(size, 2 * size));
    this.setKernel(kernel.slice());
    const signs = new Int8Array(kernel.length);
    for (let slot = 0; slot < kernel.length; slot++) signs[slot] = flags[kernel[slot]] ? 1 : -1;
    this.matrix.load(signs, numbers, 2 * size);
    this.pivotsSinceInverse = 1;
    this.refinements = 0;
  }

  private setKernel(kernel: number[]): void {
    for (const variable of this.kernel) this.slotOf[variable] = -1;
    kernel.forEach((variable, slot) => (this.slotOf[variable] = slot));
    this.kernel = kernel;
  }

  /** The kernel's outputs, under the program's own split, for one unit of `variable`'s input. */
  private respond(variable: number, response: Float64Array): void {
    const { program, kernel, sweepInput, sweepOutput } = this;
    if (program.respond?.(variable, kernel, response)) return;
    sweepInput[variable] = 1;
    program.sweep(sweepInput, sweepOutput, false);
    sweepInput[variable] = 0;
    for (let slot = 0; slot < kernel.length; slot++) response[slot] = sweepOutput[kernel[slot]];
  }

  /** Gives `variable` a row and column of the matrix, and returns their index. */
  private enlist(variable: number, change: Float64Array): number {
    const { kernel, matrix, free } = this;
    if (this.slotOf[variable] < 0) {
      this.slotOf[variable] = kernel.push(variable) - 1;
      matrix.resize(kernel.length);
    }
    const own = this.slotOf[variable];
    for (let slot = 0; slot < kernel.length; slot++) {
      const entry = change[kernel[slot]];
      matrix.set(slot, own, entry);
      matrix.set(own, slot, free[kernel[slot]] === free[variable] ? entry : -entry);
    }
    return own;
  }

  private swap(variable: number): void {
    const input = this.input[variable];
    this.input[variable] = this.output[variable];
    this.output[variable] = input;
    this.free[variable] ^= 1;
  }

  private shrink(toggled: number): void {
    this.pivotsSinceInverse++;
    this.program.follow(toggled, this.free);
    this.dropSettled();
  }

  private dropSettled(): void {
    const { kernel, slotOf, free } = this;
    const { solvesValue } = this.program;
    for (let slot = kernel.length - 1; slot >= 0; slot--) {
      const variable = kernel[slot];
      if (free[variable] !== solvesValue[variable]) continue;
      this.matrix.remove(slot);
      kernel[slot] = kernel[kernel.length - 1];
      slotOf[kernel[slot]] = slot;
      slotOf[variable] = -1;
      kernel.pop();
    }
  }
}
