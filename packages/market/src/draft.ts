import { Labels, type Kind, type QuadraticProgram, type SparseColumns } from './program.ts';

type Numbers = Float64Array | Int32Array | Uint8Array;

function resized<Array extends Numbers>(array: Array, length: number): Array {
  const copy = new (array.constructor as new (length: number) => Array)(length);
  copy.set(array);
  return copy;
}

/** A program that grows by columns, rows and entries, in any order. */
export class ProgramDraft {
  columnCount = 0;
  rowCount = 0;
  private entryCount = 0;
  private lower: Float64Array;
  private upper: Float64Array;
  private cost: Float64Array;
  private slope: Float64Array;
  private rightSide: Float64Array;
  private entryRows: Int32Array;
  private entryColumns: Int32Array;
  private entryValues: Float64Array;

  /** `room` is a guess at the number of columns and of rows. */
  constructor(room = 1) {
    this.lower = new Float64Array(room);
    this.upper = new Float64Array(room);
    this.cost = new Float64Array(room);
    this.slope = new Float64Array(room);
    this.rightSide = new Float64Array(room);
    this.entryRows = new Int32Array(4 * room);
    this.entryColumns = new Int32Array(4 * room);
    this.entryValues = new Float64Array(4 * room);
  }

  addColumn(lower: number, upper: number, cost = 0, slope = 0): number {
    const column = this.columnCount++;
    if (column === this.lower.length) this.resizeColumns(2 * column);
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.cost[column] = cost;
    this.slope[column] = slope;
    return column;
  }

  addRow(rightSide = 0): number {
    const row = this.rowCount++;
    if (row === this.rightSide.length) this.rightSide = resized(this.rightSide, 2 * row);
    this.rightSide[row] = rightSide;
    return row;
  }

  addToRightSide(row: number, amount: number): void {
    this.rightSide[row] += amount;
  }

  /** Entries at one place add up. */
  addEntry(row: number, column: number, coefficient: number): void {
    const entry = this.entryCount++;
    if (entry === this.entryRows.length) this.resizeEntries(2 * entry);
    this.entryRows[entry] = row;
    this.entryColumns[entry] = column;
    this.entryValues[entry] = coefficient;
  }

  /** Makes room at once for `factor` times what there is, as growing by steps leaves much garbage. */
  expectGrowth(factor: number): void {
    this.resizeColumns(Math.max(this.lower.length, Math.ceil(factor * this.columnCount)));
    this.resizeEntries(Math.max(this.entryRows.length, Math.ceil(factor * this.entryCount)));
  }

  /** A column's entries keep the order in which they were added. */
  finish(poll?: () => void): QuadraticProgram {
    const [lower, upper, cost, slope] = [this.lower, this.upper, this.cost, this.slope].map((all) =>
      all.subarray(0, this.columnCount),
    );
    const entries = this.byColumns();
    poll?.();
    return {
      lower,
      upper,
      cost,
      slope,
      rightSide: this.rightSide.subarray(0, this.rowCount),
      ...withoutRepeats(entries, this.rowCount),
    };
  }

  private resizeEntries(length: number): void {
    this.entryRows = resized(this.entryRows, length);
    this.entryColumns = resized(this.entryColumns, length);
    this.entryValues = resized(this.entryValues, length);
  }

  private resizeColumns(length: number): void {
    this.lower = resized(this.lower, length);
    this.upper = resized(this.upper, length);
    this.cost = resized(this.cost, length);
    this.slope = resized(this.slope, length);
  }

  private byColumns(): SparseColumns {
    const { columnCount, entryCount, entryRows, entryColumns, entryValues } = this;
    const starts = new Int32Array(columnCount + 2);
    for (let entry = 0; entry < entryCount; entry++) starts[entryColumns[entry] + 2]++;
    for (let column = 2; column < starts.length; column++) starts[column] += starts[column - 1];
    const rows = new Int32Array(entryCount);
    const coefficients = new Float64Array(entryCount);
    for (let entry = 0; entry < entryCount; entry++) {
      const at = starts[entryColumns[entry] + 1]++;
      rows[at] = entryRows[entry];
      coefficients[at] = entryValues[entry];
    }
    return { starts: starts.subarray(0, columnCount + 1), rows, coefficients };
  }
}

/** Adds up the entries at one place, in place. */
function withoutRepeats({ starts, rows, coefficients }: SparseColumns, rowCount: number): SparseColumns {
  const placeOf = new Int32Array(rowCount).fill(-1);
  let kept = 0;
  for (let column = 0, at = 0; column + 1 < starts.length; column++) {
    const first = kept;
    for (const end = starts[column + 1]; at < end; at++) {
      const row = rows[at];
      if (placeOf[row] >= first) coefficients[placeOf[row]] += coefficients[at];
      else {
        rows[kept] = row;
        coefficients[kept] = coefficients[at];
        placeOf[row] = kept++;
      }
    }
    starts[column + 1] = kept;
  }
  return { starts, rows: rows.subarray(0, kept), coefficients: coefficients.subarray(0, kept) };
}

/** The labels of a draft's columns or rows, in the order in which those are added. */
export class LabelsDraft {
  private count = 0;
  private readonly kinds: Kind[] = [];
  private kindIndex: Uint8Array;
  private elements: Int32Array;
  private readonly outages = new Map<number, number>();
  private readonly periodStarts = [0];

  constructor(room: number) {
    this.kindIndex = new Uint8Array(room);
    this.elements = new Int32Array(room);
  }

  add(kind: Kind, element: number, outage?: number): void {
    const index = this.count++;
    if (index === this.elements.length) {
      this.kindIndex = resized(this.kindIndex, 2 * index);
      this.elements = resized(this.elements, 2 * index);
    }
    const known = this.kinds.indexOf(kind);
    this.kindIndex[index] = known >= 0 ? known : this.kinds.push(kind) - 1;
    this.elements[index] = element;
    if (outage !== undefined) this.outages.set(index, outage);
  }

  endPeriod(): void {
    this.periodStarts.push(this.count);
  }

  finish(): Labels {
    const { kinds, outages, periodStarts, count } = this;
    const [kindIndex, elements] = [this.kindIndex.subarray(0, count), this.elements.subarray(0, count)];
    return new Labels({ kinds, kindIndex, elements, outages, periodStarts });
  }
}
