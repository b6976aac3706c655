import type { Coupling } from '../../network/coupling.ts';
import type { LineScreen } from '../../network/line-screen.ts';
import { TOLERANCE } from '../../numerics/tolerances.ts';
import type { LeaderProblem } from '../problem.ts';

/** Branches taken in at a time. The worst few often relieve the rest. */
const GROWTH = 4;
/** Shift factors are kept up to this many, twice over. */
const MOST_FACTORS = 4e6;

/**
 * A clearing written out in shift factors. Its columns are the units, and then the leader's once more. Its rows are each
 * island's balance, and then the branches that have mattered so far. A variable is a column, or a row counted after the
 * columns. A row's activity is what the columns add to it, so fixed demand is counted in its limits.
 */
export class NetworkRows {
  readonly unitCount: number;
  /** By column. */
  readonly unitOf: readonly number[];
  /** By unit: its place among the leader's, or −1. */
  readonly ownPlace: Int32Array;
  /** The most rows. */
  readonly capacity: number;
  readonly byRow: Float64Array[] = [];
  readonly byColumn: Float64Array[];
  /** By variable. A row's are infinite on a side that needs no price. */
  readonly lowest: Float64Array;
  readonly highest: Float64Array;
  /** By row; −1 for a balance. */
  readonly branchOf: number[] = [];
  /** Set once a row has found no room. */
  isFull = false;
  readonly shouldStop: () => boolean;
  private readonly rowOf: Int32Array;
  /** The branches that are rows, or that need no price. */
  private readonly settled: Uint8Array;
  /** By branch: the activities that its limits allow. */
  private readonly least: Float64Array;
  private readonly most: Float64Array;
  private readonly coupling: Coupling;
  private readonly screen: LineScreen;

  constructor({ market, own }: LeaderProblem, { coupling, screen }: Network, shouldStop: () => boolean) {
    const { grid, units } = market;
    [this.coupling, this.screen, this.shouldStop, this.unitCount] = [coupling, screen, shouldStop, units.length];
    const unitOf = (this.unitOf = [...units.keys(), ...own.map(({ unit }) => unit)]);
    this.ownPlace = new Int32Array(units.length).fill(-1);
    own.forEach(({ unit }, place) => (this.ownPlace[unit] = place));
    this.capacity = Math.min(grid.islandCount + grid.branchCount, Math.floor(MOST_FACTORS / unitOf.length));
    this.byColumn = unitOf.map(() => new Float64Array(this.capacity));
    [this.lowest, this.highest] = [0, 1].map(() => new Float64Array(unitOf.length + this.capacity));
    units.forEach(({ lowest, highest }, unit) => ([this.lowest[unit], this.highest[unit]] = [lowest, highest]));
    this.rowOf = new Int32Array(grid.branchCount).fill(-1);
    this.settled = new Uint8Array(grid.branchCount);
    this.least = grid.minFlow.map((limit, branch) => limit - coupling.baseFlow[branch]);
    this.most = grid.maxFlow.map((limit, branch) => limit - coupling.baseFlow[branch]);
    coupling.need.forEach((need, island) => this.add(-1, need, need, (unit) => coupling.islandFactor(island, unit)));
  }

  get count(): number {
    return this.byRow.length;
  }

  private add(branch: number, lowest: number, highest: number, factorOf: (unit: number) => number): void {
    const { count: row, unitOf } = this;
    if ((this.isFull = row === this.capacity)) return;
    const factors = Float64Array.from(unitOf, factorOf);
    factors.forEach((factor, column) => (this.byColumn[column][row] = factor));
    this.byRow.push(factors);
    this.branchOf.push(branch);
    [this.lowest[unitOf.length + row], this.highest[unitOf.length + row]] = [lowest, highest];
    if (branch >= 0) [this.rowOf[branch], this.settled[branch]] = [row, 1];
  }

  private watch(branch: number): void {
    const { screen } = this;
    const factors = this.coupling.shiftFactorsOf(branch);
    const lowest = screen.needsPrice(branch, 1) ? this.least[branch] : -Infinity;
    this.add(branch, lowest, screen.needsPrice(branch, 0) ? this.most[branch] : Infinity, (unit) => factors[unit]);
  }

  /** The variable of a pair's element. A branch is taken in if it is not yet; −1 if there is no room. */
  variableOf(element: number): number {
    const branch = element - this.unitCount;
    if (branch < 0) return element;
    if (this.rowOf[branch] < 0) this.watch(branch);
    return this.rowOf[branch] < 0 ? -1 : this.unitOf.length + this.rowOf[branch];
  }

  /** Writes each row's activity after the columns' levels in `values`, from the network itself and not from the factors. */
  measure(values: Float64Array): void {
    const { coupling, unitOf, branchOf } = this;
    const { grid, angles, islands, at, sourceAt } = coupling;
    const columns = unitOf.length;
    angles.fill(0);
    for (let column = 0; column < columns; column++) {
      angles[at[unitOf[column]]] += values[column];
      angles[sourceAt[unitOf[column]]] -= values[column];
    }
    coupling.spreadInjections();
    for (let row = 0; row < branchOf.length; row++) {
      values[columns + row] = branchOf[row] < 0 ? islands[2 * row] : grid.flow(angles, branchOf[row], 0);
    }
  }

  /** After `measure`: takes in some of the branches that those levels overload. False only if there are none. */
  takeInOverloaded(): boolean {
    const { screen, settled, coupling } = this;
    if (!this.isAnyOverloaded()) return false;
    let added = 0;
    for (const branch of coupling.overloaded(0, settled, 1)) {
      if (!screen.needsPrice(branch, 0) && !screen.needsPrice(branch, 1)) settled[branch] = 1;
      else if (this.variableOf(this.unitCount + branch) < 0 || ++added === GROWTH) return true;
    }
    return added > 0;
  }

  private isAnyOverloaded(): boolean {
    const { settled, least, most } = this;
    const { angles, grid } = this.coupling;
    const { from, to, susceptance } = grid;
    for (let branch = 0; branch < settled.length; branch++) {
      const flow = susceptance[branch] * (angles[2 * from[branch]] - angles[2 * to[branch]]);
      if (flow - most[branch] <= TOLERANCE.feasibility && least[branch] - flow <= TOLERANCE.feasibility) continue;
      if (!settled[branch]) return true;
    }
    return false;
  }
}

interface Network {
  coupling: Coupling;
  screen: LineScreen;
}
