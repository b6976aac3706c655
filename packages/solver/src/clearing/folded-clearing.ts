import { ANGLE, FLOW, lawWeight, VOLTAGE_LAW, type Solution } from '@stackelgrid/market';
import { inScales } from '../network/rescale.ts';
import { injectionsOf, type Market } from '../network/market.ts';
import type { Poll } from '../sparse/graph.ts';
import type { Cleared } from './cleared.ts';
import { Dispatcher, NumericalError, type Dispatch } from './dispatcher.ts';
import { finerPriceScale } from './finer-prices.ts';
import { checkKkt } from './kkt-check.ts';
import { settlePrices } from './open-prices.ts';

/** With more lines at their limits, the active-set method's dense matrix costs more than the sparse method does. */
const MOST_HELD_LINES = 100;
/** With more lines overloaded on the way, it is sure to come to that. */
const MOST_WATCHED_LINES = 1000;

/** Factors for the units of power and of price, to be tried in turn if the method breaks down. */
const OTHER_UNITS = [
  [1 / 32, 1],
  [1, 32],
  [1 / 32, 32],
  [1 / 1024, 1],
  [1, 1 / 32],
];

/** A dispatch as a solution of the market's program. */
function unfold(
  market: Market,
  { levels, prices, congestion, offers }: Dispatch,
  flows: Float64Array,
  angles: Float64Array,
): Solution {
  const { scenario, program, grid, units, megawatts, dollars } = market;
  const { columnLabels, rowLabels } = program;
  const solution = {
    levels: new Float64Array(program.lower.length),
    reducedCosts: new Float64Array(program.lower.length),
    duals: new Float64Array(program.rightSide.length),
  };
  units.forEach(({ column, sign, node, source, lowest, highest, slope }, unit) => {
    const level = levels[unit];
    const reduced = offers[unit] + slope * level - prices[node] + prices[source];
    solution.levels[column] = sign * megawatts * level;
    if (level === (reduced > 0 ? lowest : highest)) solution.reducedCosts[column] = sign * dollars * reduced;
  });
  const { branchOfLine } = grid;
  for (let column = 0; column < solution.levels.length; column++) {
    const kind = columnLabels.kindOf(column);
    const element = columnLabels.elements[column];
    if (kind === ANGLE) solution.levels[column] = megawatts * angles[2 * grid.nodeOfBus[element]];
    else if (kind === FLOW && branchOfLine[element] >= 0) {
      solution.levels[column] = megawatts * flows[branchOfLine[element]];
      solution.reducedCosts[column] = -dollars * congestion[branchOfLine[element]];
    }
  }
  for (let row = 0; row < solution.duals.length; row++) {
    const element = rowLabels.elements[row];
    if (rowLabels.kindOf(row) !== VOLTAGE_LAW) solution.duals[row] = dollars * prices[grid.nodeOfBus[element]];
    else if (branchOfLine[element] >= 0) {
      const branch = branchOfLine[element];
      const pull =
        grid.susceptance[branch] * (prices[grid.from[branch]] - prices[grid.to[branch]] + congestion[branch]);
      solution.duals[row] = (dollars * pull) / lawWeight(scenario.lines[element]);
    }
  }
  return solution;
}

/** The fast way to clear one hour. Each clearing starts from the one before, so it takes a few pivots. */
export class FoldedClearing {
  private readonly market: Market;
  private readonly dispatcher: Dispatcher;
  private readonly poll: Poll;

  constructor(market: Market, poll: Poll) {
    [this.market, this.poll] = [market, poll];
    this.dispatcher = new Dispatcher(market, () => {
      poll();
      const { program, heldLines } = this.dispatcher;
      return heldLines > MOST_HELD_LINES || program.branches.length > MOST_WATCHED_LINES;
    });
  }

  /**
   * Clears with other `bids`, in $/MWh, for some units. `undefined` leaves the market to the sparse method: it has no
   * optimum, or too many lines bind, or its figures are too ill-scaled for this one.
   */
  clear(bids: ReadonlyMap<number, number> = new Map()): Cleared | undefined {
    const { market, poll } = this;
    const inUnits = (power: number, price: number) => {
      const scales = { megawatts: power * market.megawatts, dollars: price * market.dollars };
      return new FoldedClearing(inScales(market, scales), poll).attempt(bids);
    };
    let cleared = this.attempt(bids);
    for (const [power, price] of OTHER_UNITS) if (cleared === 'broken') cleared = inUnits(power, price);
    if (cleared === 'broken' || !cleared) return undefined;
    const factor = finerPriceScale(cleared);
    const finer = factor && inUnits(1, (factor * cleared.scales.cost) / market.dollars);
    return typeof finer === 'object' ? finer : cleared;
  }

  private attempt(bids: ReadonlyMap<number, number>): Cleared | 'broken' | undefined {
    const { units, dollars, program } = this.market;
    const cost = program.cost.slice();
    for (const [unit, bid] of bids) cost[units[unit].column] = bid;
    units.forEach(({ column, sign }, unit) => this.dispatcher.setOffer(unit, (sign * cost[column]) / dollars));
    try {
      return this.dispatcher.solve() === 'optimal' ? this.checked({ ...program, cost }) : undefined;
    } catch (error) {
      if (error instanceof NumericalError) return 'broken';
      throw error;
    }
  }

  private checked(program: Market['program']): Cleared | undefined {
    const { market, dispatcher } = this;
    const solved = dispatcher.dispatch();
    const angles = market.grid.createPair();
    const flows = market.grid.flows(injectionsOf(market, solved.levels), angles);
    const settled = settlePrices(dispatcher, solved, flows);
    if (!settled) return undefined;
    const solution = unfold(market, settled.dispatch, flows, angles);
    const scales = { level: market.megawatts, cost: market.dollars };
    checkKkt(program, solution, scales);
    return { program, solution, scales, openBalances: settled.openBuses };
  }
}
