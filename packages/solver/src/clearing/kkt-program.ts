import { Coupling } from '../network/coupling.ts';
import { LineScreen } from '../network/line-screen.ts';
import type { Basis } from '../numerics/basis.ts';
import { Program } from '../numerics/program.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import type { Market } from '../network/market.ts';

/** One of the leader's generators. Prices are in the market's own units. */
export interface OwnUnit {
  unit: number;
  cost: number;
  minBid: number;
  maxBid: number;
  /** In a plant whose offers must be held in order by rows: the unit of the step before, or −1 for its first. */
  after?: number;
}

/** A further equation: `slack = Σ weights·variables + roomWeight·Σ room·multiplier`, the last over every line limit. */
interface Row {
  slack: number;
  variables: number[];
  weights: number[];
  roomWeight: number;
}

/** Branches taken in at a time. The worst few often relieve the rest. */
const GROWTH = 4;
/** Branches screened at a time, so that the solver can be stopped in between. */
const MOST_SCREENED = 64;

/**
 * The operator's KKT conditions without complementarity, and the leader's loss in the convex form that it has wherever
 * complementarity holds (docs/solver.md).
 *
 *     each unit      offer + slope·level + up − down = price            (the leader's offers are variables)
 *     each island    Σ level = need,  price = islandPrice − PTDFᵀ·(high − low)
 *     each branch    flow = PTDF·level + baseFlow
 *
 * `up`, `down` and a variable offer are the unit's rents. The duals of the unit equations form a second dispatch, the
 * shadow levels, and the reduced costs of imbalances and flows a second set of prices, the shadow prices.
 */
export class KktProgram extends Program {
  readonly coupling: Coupling;
  readonly screen: LineScreen;
  readonly omitsColumns: boolean;
  readonly unitCount: number;
  /** A unit's level is variable `unit`. These give its other variables, or −1. */
  readonly upOf: Int32Array;
  readonly downOf: Int32Array;
  readonly offerOf: Int32Array;
  /** An island's price is variable `firstIsland + 2·island`, and its imbalance the next. */
  readonly firstIsland: number;
  /** The flow on `branches[k]` is variable `firstBranch + 3·k`; `high` and `low` are the next two. */
  firstBranch: number;
  readonly branches: number[] = [];
  /** A branch's flow variable, or −1 while it is left out. */
  readonly flowOf: Int32Array;
  private readonly rows: Row[] = [];
  /** In the last sweep: how many times a line's multiplier was charged for its room, by the objective and the rows. */
  private roomShare = 1;
  private readonly firstRent: Int32Array;
  private readonly unitOf: Int32Array;
  /** A rent's sign in its unit's equation. */
  private readonly sign: Float64Array;
  private readonly fixedOffer: Float64Array;
  private readonly slope: Float64Array;
  private readonly watched: Uint8Array;
  /** Branches that need not be taken in for their price: they are in already, or need none. */
  private readonly unpriced: Uint8Array;
  private readonly gradient: Float64Array;
  private readonly zeros: Float64Array;

  /** With `omitsColumns`, left-out branches may carry a price; without, their prices are 0. */
  constructor(market: Market, own: readonly OwnUnit[], omitsColumns: boolean) {
    const { grid, units } = market;
    super(3 * units.length + 4 * own.length + 2 * grid.islandCount + 3 * grid.branchCount + 1);
    this.omitsColumns = omitsColumns;
    this.coupling = new Coupling(market);
    this.screen = new LineScreen(market, this.coupling);
    const count = (this.unitCount = units.length);
    [this.upOf, this.downOf, this.offerOf] = [0, 1, 2].map(() => new Int32Array(count).fill(-1));
    [this.sign, this.gradient, this.zeros] = [0, 1, 2].map(() => new Float64Array(this.capacity));
    this.firstRent = new Int32Array(count + 1);
    this.unitOf = new Int32Array(this.capacity).fill(-1);
    this.flowOf = new Int32Array(grid.branchCount).fill(-1);
    this.watched = new Uint8Array(grid.branchCount);
    this.unpriced = new Uint8Array(grid.branchCount);
    this.slope = Float64Array.from(units, ({ slope }) => slope);

    const owned = new Map(own.map((unit) => [unit.unit, unit]));
    this.fixedOffer = Float64Array.from(units, ({ offer }, unit) => (owned.has(unit) ? 0 : offer));
    units.forEach(({ lowest, highest, offer, slope }, unit) => {
      this.addVariable(lowest, highest, false, owned.get(unit)?.cost ?? offer, owned.has(unit) ? slope : 2 * slope);
      this.unitOf[unit] = unit;
    });
    units.forEach(({ lowest, highest }, unit) => this.addRents(unit, lowest, highest, owned.get(unit)));
    this.firstRent[count] = this.firstIsland = this.size;
    for (const need of this.coupling.need) {
      this.addVariable(-Infinity, Infinity, false, -need);
      this.addVariable(0, 0, true);
    }
    this.firstBranch = this.size;
    for (const { unit, after = -1 } of own) {
      if (after >= 0) this.addRow(0, [this.offerOf[unit], this.offerOf[after]], [1, -1]);
    }
  }

  private addRents(unit: number, lowest: number, highest: number, own: OwnUnit | undefined): void {
    const first = (this.firstRent[unit] = this.size);
    const addRent = (sign: number, lower: number, upper: number, cost: number) => {
      const rent = this.addVariable(lower, upper, this.size === first, own ? 0 : cost);
      this.sign[rent] = sign;
      this.unitOf[rent] = unit;
      return rent;
    };
    if (own) this.offerOf[unit] = addRent(1, own.minBid, own.maxBid, 0);
    if (highest < Infinity) this.upOf[unit] = addRent(1, 0, Infinity, highest);
    if (lowest > -Infinity) this.downOf[unit] = addRent(-1, 0, Infinity, -lowest);
    // A sweep solves each unit's equation for a rent, so every unit has one.
    if (this.size === first) addRent(1, 0, 0, 0);
  }

  firstRentOf(unit: number): number {
    return this.firstRent[unit];
  }

  /** Adds a variable that stands in rows only. Rows and their variables come before any branch. */
  addColumn(lower: number, upper: number): number {
    this.firstBranch++;
    return this.addVariable(lower, upper, false);
  }

  addRow(lower: number, variables: number[], weights: number[], roomWeight = 0): void {
    this.firstBranch++;
    this.rows.push({ slack: this.addVariable(lower, Infinity, true), variables, weights, roomWeight });
  }

  /** Takes a branch in, if it is not yet, and returns its flow variable. */
  watch(branch: number): number {
    if (this.watched[branch]) return this.flowOf[branch];
    const { grid, baseFlow } = this.coupling;
    const flow = (this.flowOf[branch] = this.addVariable(grid.minFlow[branch], grid.maxFlow[branch], true));
    [grid.maxFlow[branch] - baseFlow[branch], baseFlow[branch] - grid.minFlow[branch]].forEach((room, side) => {
      this.addVariable(
        0,
        this.omitsColumns && this.screen.needsPrice(branch, side) ? Infinity : 0,
        false,
        room < Infinity ? room : 0,
      );
    });
    this.watched[branch] = this.unpriced[branch] = 1;
    this.branches.push(branch);
    return flow;
  }

  /** The prices at a point of this program, by node and by branch as in a `Dispatch`. */
  pricesIn(basis: Basis): { prices: Float64Array; congestion: Float64Array } {
    basis.refresh();
    const congestion = new Float64Array(this.flowOf.length);
    for (const branch of this.branches) {
      congestion[branch] = basis.value(this.flowOf[branch] + 1) - basis.value(this.flowOf[branch] + 2);
    }
    return { prices: this.coupling.nodePrices(), congestion };
  }

  addLimits(raySign?: number): boolean {
    const found = this.coupling.overloaded(0, this.watched, raySign ? 0 : 1, raySign).slice(0, GROWTH);
    for (const branch of found) this.watch(branch);
    return found.length > 0;
  }

  /** A branch's price would raise the bound exactly where the shadow flow exceeds the room that it is charged for. */
  override addColumns(raySign?: number): boolean {
    if (!this.omitsColumns) return false;
    const priced = this.coupling.overloaded(1, this.unpriced, this.roomShare, raySign);
    let added = 0;
    for (const branch of priced.slice(0, MOST_SCREENED)) {
      if (this.screen.needsPrice(branch, 0) || this.screen.needsPrice(branch, 1)) {
        this.watch(branch);
        if (++added === 2 * GROWTH) break;
      } else this.unpriced[branch] = 1;
    }
    return added > 0 || priced.length > MOST_SCREENED;
  }

  sweep(input: Float64Array, output: Float64Array, withConstants: boolean): void {
    const gradient = this.gradientFor(input, withConstants);
    this.sweepPrices(input);
    this.sweepUnits(input, output, gradient, withConstants ? 1 : 0);
    const roomCharge = this.sweepNetwork(input, output, gradient, withConstants ? 1 : 0);
    const { solvesValue } = this;
    for (const { slack, variables, weights, roomWeight } of this.rows) {
      let sum = roomWeight * roomCharge;
      for (let k = 0; k < variables.length; k++) {
        const variable = variables[k];
        sum += weights[k] * (solvesValue[variable] ? output[variable] : input[variable]);
      }
      output[slack] = sum;
    }
  }

  /** The linear costs of all but the branches' variables, less what the rows' multipliers take. */
  private gradientFor(input: Float64Array, withConstants: boolean): Float64Array {
    const base = withConstants ? this.cost : this.zeros;
    const { gradient } = this;
    let copied = false;
    this.roomShare = withConstants ? 1 : 0;
    for (const { slack, variables, weights, roomWeight } of this.rows) {
      const multiplier = input[slack];
      if (multiplier === 0) continue;
      if (!copied) gradient.set(base.subarray(0, this.firstBranch));
      copied = true;
      this.roomShare -= multiplier * roomWeight;
      for (let k = 0; k < variables.length; k++) gradient[variables[k]] -= multiplier * weights[k];
    }
    return copied ? gradient : base;
  }

  /** Side 0 holds the prices and side 1 the shadow prices. */
  private sweepPrices(input: Float64Array): void {
    const { coupling, branches, firstIsland } = this;
    const { grid, prices, islands } = coupling;
    prices.fill(0);
    for (let k = 0; k < islands.length; k++) islands[k] = input[firstIsland + k];
    for (let k = 0, flow = this.firstBranch; k < branches.length; k++, flow += 3) {
      const price = input[flow + 2] - input[flow + 1];
      const shadowPrice = input[flow];
      if (price !== 0) grid.weigh(prices, branches[k], 0, price);
      if (shadowPrice !== 0) grid.weigh(prices, branches[k], 1, shadowPrice);
    }
    coupling.spreadPrices();
  }

  private sweepUnits(input: Float64Array, output: Float64Array, gradient: Float64Array, constant: number): void {
    const { unitCount, firstRent, sign, slope, hessian, solvesValue, fixedOffer } = this;
    const { prices, angles, at, sourceAt } = this.coupling;
    angles.fill(0);
    for (let unit = 0; unit < unitCount; unit++) {
      const node = at[unit];
      const source = sourceAt[unit];
      const first = firstRent[unit];
      const end = firstRent[unit + 1];
      // What the price leaves for slope·level and the rent that is solved for.
      let margin = prices[node] - prices[source] - constant * fixedOffer[unit];
      let solved = -1;
      for (let rent = first; rent < end; rent++) {
        if (solvesValue[rent]) solved = rent;
        else margin -= sign[rent] * input[rent];
      }
      // The level's reduced cost is hessian·level − pull − slope·shadowLevel.
      const pull = prices[node + 1] - prices[source + 1] - gradient[unit];
      let level: number;
      let shadowLevel: number;
      if (solved < 0) {
        output[unit] = level = margin / slope[unit];
        shadowLevel = (hessian[unit] * level - pull - input[unit]) / slope[unit];
      } else {
        shadowLevel = sign[solved] * (gradient[solved] - input[solved]);
        if (solvesValue[unit]) output[unit] = level = (input[unit] + pull + slope[unit] * shadowLevel) / hessian[unit];
        else output[unit] = hessian[unit] * (level = input[unit]) - pull - slope[unit] * shadowLevel;
      }
      for (let rent = first; rent < end; rent++) {
        output[rent] =
          rent === solved ? sign[rent] * (margin - slope[unit] * level) : gradient[rent] - sign[rent] * shadowLevel;
      }
      angles[node] += level;
      angles[node + 1] += shadowLevel;
      angles[source] -= level;
      angles[source + 1] -= shadowLevel;
    }
  }

  /** Side 0 holds the levels and side 1 the shadow levels. Returns Σ room·multiplier. */
  private sweepNetwork(input: Float64Array, output: Float64Array, gradient: Float64Array, constant: number): number {
    const { coupling, branches, firstIsland, firstBranch, hessian, cost, roomShare } = this;
    const { grid, angles, islands, need, baseFlow } = coupling;
    coupling.spreadInjections();
    for (let k = 0; k < islands.length; k += 2) {
      output[firstIsland + k] =
        gradient[firstIsland + k] + hessian[firstIsland + k] * input[firstIsland + k] + islands[k + 1];
      output[firstIsland + k + 1] = islands[k] - constant * need[k >> 1];
    }
    for (let column = firstIsland + islands.length; column < firstBranch; column++) output[column] = gradient[column];
    let roomCharge = 0;
    for (let k = 0, flow = firstBranch; k < branches.length; k++, flow += 3) {
      const shadowFlow = grid.flow(angles, branches[k], 1);
      const high = input[flow + 1];
      const low = input[flow + 2];
      output[flow] = grid.flow(angles, branches[k], 0) + constant * baseFlow[branches[k]];
      output[flow + 1] = roomShare * cost[flow + 1] + hessian[flow + 1] * high - shadowFlow;
      output[flow + 2] = roomShare * cost[flow + 2] + hessian[flow + 2] * low + shadowFlow;
      roomCharge += cost[flow + 1] * high + cost[flow + 2] * low;
    }
    return roomCharge;
  }

  follow(variable: number, free: Uint8Array): void {
    const unit = this.unitOf[variable];
    if (unit < 0) return;
    const { solvesValue } = this;
    const first = this.firstRent[unit];
    const end = this.firstRent[unit + 1];
    const sloped = this.slope[unit] >= TOLERANCE.kktSlope;
    let freeRents = 0;
    let kept = -1;
    let solved = -1;
    for (let rent = first; rent < end; rent++) {
      if (solvesValue[rent]) solved = rent;
      if (!free[rent]) continue;
      freeRents++;
      if (kept < 0 || solvesValue[rent]) kept = rent;
    }
    // A variable may only move towards `free`: the basis holds no matrix row for one that is not yet in its kernel.
    if (freeRents > 0) solved = kept;
    else if (sloped && free[unit]) solved = -1;
    if (sloped && (free[unit] || solved >= 0)) solvesValue[unit] = free[unit];
    for (let rent = first; rent < end; rent++) solvesValue[rent] = rent === solved ? 1 : 0;
  }
}
