import type { NetworkRows } from './network-rows.ts';

/** The most rows that may bind at once. Odd, so that a column of the inverse is spread over the cache. */
const STRIDE = 201;

/** A basis and its point, from which a `Tableau` can go on. */
export interface TableauState {
  basics: number[];
  actives: number[];
  /** Values, duals, and then the inverse. */
  numbers: Float64Array;
}

/** `target[offset + i] += Σ weights[k]·vectors[chosen[k]][i]`. Four vectors at a time share each write. */
function combine(
  target: Float64Array,
  offset: number,
  length: number,
  vectors: readonly Float64Array[],
  chosen: readonly number[],
  weights: Float64Array,
): void {
  let k = 0;
  for (; k + 3 < chosen.length; k += 4) {
    const a = vectors[chosen[k]];
    const b = vectors[chosen[k + 1]];
    const c = vectors[chosen[k + 2]];
    const d = vectors[chosen[k + 3]];
    const ofA = weights[k];
    const ofB = weights[k + 1];
    const ofC = weights[k + 2];
    const ofD = weights[k + 3];
    for (let i = 0; i < length; i++) target[offset + i] += ofA * a[i] + ofB * b[i] + (ofC * c[i] + ofD * d[i]);
  }
  for (; k < chosen.length; k++) {
    const a = vectors[chosen[k]];
    const ofA = weights[k];
    for (let i = 0; i < length; i++) target[offset + i] += ofA * a[i];
  }
}

/**
 * A basis of a linear clearing. Its variables are the columns' levels, and then the rows' activities. Few rows bind
 * (`actives`), and as many columns are marginal (`basics`), so a small inverse gives any row or column of the tableau.
 */
export class Tableau {
  readonly columns: number;
  readonly values: Float64Array;
  /** 0 for a basic variable. That of an active row is its dual. */
  readonly reducedCosts: Float64Array;
  /** After `findColumn`: how each basic variable follows the entering one. */
  readonly column: Float64Array;
  /** After `findRow`: how the leaving variable follows each nonbasic one. */
  readonly row: Float64Array;
  basics: number[] = [];
  actives: number[] = [];
  /** The variables that are known, which lags behind the rows until `catchUp`. */
  size: number;
  private readonly rows: NetworkRows;
  /** A variable's place among `basics` or `actives`, or −1. */
  private readonly slotOf: Int32Array;
  /** How each marginal column follows each active row. */
  private readonly inverse = new Float64Array(STRIDE * STRIDE);
  private readonly onBasics = new Float64Array(STRIDE);
  private readonly onActives = new Float64Array(STRIDE);
  private readonly scratch = new Float64Array(STRIDE);

  constructor(rows: NetworkRows) {
    this.rows = rows;
    this.size = this.columns = rows.unitOf.length;
    const capacity = this.columns + rows.capacity;
    [this.values, this.reducedCosts, this.column, this.row] = [0, 1, 2, 3].map(() => new Float64Array(capacity));
    this.slotOf = new Int32Array(capacity).fill(-1);
  }

  get isFull(): boolean {
    return this.basics.length === STRIDE - 1;
  }

  isBasic(variable: number): boolean {
    return variable < this.columns === this.slotOf[variable] >= 0;
  }

  /** Works out the activities of the rows that have joined. False if none has. */
  catchUp(): boolean {
    const { columns, values, rows, size } = this;
    for (; this.size < columns + rows.count; this.size++) {
      const factors = rows.byRow[this.size - columns];
      let activity = 0;
      for (let column = 0; column < columns; column++) activity += factors[column] * values[column];
      values[this.size] = activity;
      this.reducedCosts[this.size] = 0;
    }
    return this.size > size;
  }

  /** Moves one nonbasic variable, and leaves the basic ones to `follow`. */
  shift(variable: number, amount: number, pending: Float64Array): void {
    const { columns, values } = this;
    if (variable >= columns) return void (pending[this.slotOf[variable]] += amount);
    const factors = this.rows.byColumn[variable];
    values[variable] += amount;
    for (let row = 0, count = this.size - columns; row < count; row++) values[columns + row] += amount * factors[row];
    for (let b = 0; b < this.actives.length; b++) pending[b] -= amount * factors[this.actives[b]];
  }

  /** Moves the marginal columns so that each active row changes by `pending`, which is left at 0. */
  follow(pending: Float64Array): void {
    const { basics, values, scratch } = this;
    this.timesInverse(pending, scratch);
    for (let a = 0; a < basics.length; a++) values[basics[a]] += scratch[a];
    combine(values, this.columns, this.size - this.columns, this.rows.byColumn, basics, scratch);
    pending.fill(0, 0, basics.length);
  }

  /** Sets the duals to those at which the marginal columns' `costs` are met. */
  fitDuals(costs: Float64Array): void {
    const { columns, basics, actives, reducedCosts, scratch, onActives } = this;
    scratch.fill(0, 0, basics.length);
    for (const active of actives) {
      const factors = this.rows.byRow[active];
      const dual = reducedCosts[columns + active];
      for (let a = 0; a < basics.length; a++) scratch[a] -= dual * factors[basics[a]];
    }
    for (let a = 0; a < basics.length; a++) scratch[a] += costs[basics[a]];
    this.timesTransposed(scratch, onActives);
    for (let b = 0; b < actives.length; b++) reducedCosts[columns + actives[b]] += onActives[b];
  }

  /** Works out the columns' reduced costs afresh, from the duals alone. */
  price(costs: Float64Array): void {
    const { columns, actives, reducedCosts, scratch } = this;
    for (let b = 0; b < actives.length; b++) scratch[b] = -reducedCosts[columns + actives[b]];
    for (let column = 0; column < columns; column++) reducedCosts[column] = costs[column];
    combine(reducedCosts, 0, columns, this.rows.byRow, actives, scratch);
  }

  /** How the marginal columns follow `entering`. With `inFull`, also the rows, all in `column`. */
  findColumn(entering: number, inFull: boolean): void {
    const { columns, basics, actives, scratch, onBasics, column } = this;
    const { byColumn } = this.rows;
    if (entering < columns) {
      for (let b = 0; b < actives.length; b++) scratch[b] = -byColumn[entering][actives[b]];
      this.timesInverse(scratch, onBasics);
    } else for (let a = 0; a < basics.length; a++) onBasics[a] = this.inverse[a * STRIDE + this.slotOf[entering]];
    if (!inFull) return;
    const count = this.size - columns;
    if (entering < columns) for (let row = 0; row < count; row++) column[columns + row] = byColumn[entering][row];
    else column.fill(0, columns, this.size);
    combine(column, columns, count, byColumn, basics, onBasics);
    for (let a = 0; a < basics.length; a++) {
      column[basics[a]] = onBasics[a];
      column[columns + actives[a]] = 0;
    }
  }

  /** Moves `entering` by `step`, and all else along its full column. */
  advance(entering: number, step: number): void {
    const { values, column, size } = this;
    for (const basic of this.basics) values[basic] += step * column[basic];
    for (let variable = this.columns; variable < size; variable++) values[variable] += step * column[variable];
    values[entering] += step;
  }

  findRow(leaving: number): void {
    const { columns, basics, actives, scratch, onActives, row } = this;
    const { byRow } = this.rows;
    if (leaving < columns) {
      for (let b = 0; b < actives.length; b++) onActives[b] = this.inverse[this.slotOf[leaving] * STRIDE + b];
      row.fill(0, 0, columns);
    } else {
      const factors = byRow[leaving - columns];
      for (let a = 0; a < basics.length; a++) scratch[a] = factors[basics[a]];
      this.timesTransposed(scratch, onActives);
      row.set(factors);
    }
    for (let b = 0; b < actives.length; b++) scratch[b] = -(row[columns + actives[b]] = onActives[b]);
    combine(row, 0, columns, byRow, actives, scratch);
    for (let a = 0; a < basics.length; a++) row[basics[a]] = 0;
  }

  /** Gives `leaving` the reduced cost `step`, and changes all others along its row. */
  reprice(leaving: number, step: number): void {
    const { reducedCosts, row, columns } = this;
    for (let column = 0; column < columns; column++) reducedCosts[column] -= step * row[column];
    for (const active of this.actives) reducedCosts[columns + active] -= step * row[columns + active];
    reducedCosts[leaving] = step;
  }

  /** Exchanges two variables, whose column and row have been found. */
  pivot(entering: number, leaving: number): void {
    const { columns, basics, actives, inverse, onBasics, onActives, slotOf } = this;
    const reciprocal = 1 / this.row[entering];
    this.reprice(leaving, this.reducedCosts[entering] * reciprocal);
    this.reducedCosts[entering] = 0;
    // The entering variable's row and the leaving one's column go last, and then take the places that are given up.
    const last = basics.length;
    onBasics[last] = 1;
    inverse.fill(0, last * STRIDE, last * STRIDE + last);
    for (let a = 0; a <= last; a++) {
      const factor = (inverse[a * STRIDE + last] = onBasics[a] * reciprocal);
      for (let b = 0, at = a * STRIDE; b < last; b++, at++) inverse[at] -= factor * onActives[b];
    }
    if (entering < columns) slotOf[entering] = basics.push(entering) - 1;
    if (leaving >= columns) slotOf[leaving] = actives.push(leaving - columns) - 1;
    if (leaving < columns) {
      const [slot, moved] = [slotOf[leaving], basics.length - 1];
      inverse.copyWithin(slot * STRIDE, moved * STRIDE, moved * STRIDE + last + 1);
      slotOf[(basics[slot] = basics[moved])] = slot;
      slotOf[leaving] = -1;
      basics.pop();
    }
    if (entering >= columns) {
      const [slot, moved] = [slotOf[entering], actives.length - 1];
      for (let a = 0; a < basics.length; a++) inverse[a * STRIDE + slot] = inverse[a * STRIDE + moved];
      slotOf[columns + (actives[slot] = actives[moved])] = slot;
      slotOf[entering] = -1;
      actives.pop();
    }
  }

  save(): TableauState {
    const { size, basics, actives, inverse } = this;
    const order = basics.length;
    const numbers = new Float64Array(size + order * (order + 1));
    numbers.set(this.values.subarray(0, size));
    for (let b = 0; b < order; b++) numbers[size + b] = this.reducedCosts[this.columns + actives[b]];
    for (let a = 0, at = size + order; a < order; a++)
      for (let b = 0; b < order; b++) numbers[at++] = inverse[a * STRIDE + b];
    return { basics: basics.slice(), actives: actives.slice(), numbers };
  }

  /** Leaves the columns' reduced costs to `price`. */
  restore({ basics, actives, numbers }: TableauState): void {
    const { columns, slotOf, inverse } = this;
    const order = basics.length;
    const size = (this.size = numbers.length - order * (order + 1));
    for (const basic of this.basics) slotOf[basic] = -1;
    for (const active of this.actives) slotOf[columns + active] = -1;
    [this.basics, this.actives] = [basics.slice(), actives.slice()];
    for (let a = 0; a < order; a++) slotOf[basics[a]] = slotOf[columns + actives[a]] = a;
    this.values.set(numbers.subarray(0, size));
    this.reducedCosts.fill(0, columns, size);
    for (let b = 0; b < order; b++) this.reducedCosts[columns + actives[b]] = numbers[size + b];
    for (let a = 0, at = size + order; a < order; a++)
      for (let b = 0; b < order; b++) inverse[a * STRIDE + b] = numbers[at++];
  }

  private timesInverse(vector: Float64Array, product: Float64Array): void {
    const { inverse } = this;
    const order = this.basics.length;
    for (let a = 0; a < order; a++) {
      let sum = 0;
      for (let b = 0; b < order; b++) sum += inverse[a * STRIDE + b] * vector[b];
      product[a] = sum;
    }
  }

  private timesTransposed(vector: Float64Array, product: Float64Array): void {
    const { inverse } = this;
    const order = this.basics.length;
    for (let b = 0; b < order; b++) {
      let sum = 0;
      for (let a = 0; a < order; a++) sum += inverse[a * STRIDE + b] * vector[a];
      product[b] = sum;
    }
  }
}
