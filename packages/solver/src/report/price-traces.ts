import { BALANCE, DEMAND, FLOW, idOf, OUTPUT, SHED, type Label } from '@stackelgrid/market';
import { featuresOf, quote, type PriceTrace, type Scenario } from '@stackelgrid/model';
import type { ClearedPeriod } from './cleared-period.ts';
import { groupLimits, networkLimitOf, outageIdOf } from './limits.ts';
import { figureText, listText, momentText } from './wording.ts';

const MOST_TRACES = 50;
const MOST_CAUSES = 3;
/** In units of a period's `noise.price`. */
const CLEARLY = 1e3;

/** A price outside the bids: above `edge` where `side` is 1, and below it where −1. */
interface Outlier {
  bus: number;
  side: number;
  edge: number;
  excess: number;
}

/** How many $/MWh of the excess a limit, or a lossy link, accounts for. */
interface Share {
  label: Label;
  weight: number;
  isLoss?: boolean;
}

/** A store's bids come on top of the worth of its energy, and the price cap counts only where demand is shed at it. */
function outlierIn({
  program,
  solution: { levels },
  columns,
  hours,
  prices,
  noise,
}: ClearedPeriod): Outlier | undefined {
  const { lower, upper, cost, slope, columnLabels } = program;
  let [lowest, highest] = [Infinity, -Infinity];
  for (let column = columns[0]; column < columns[1]; column++) {
    const kind = columnLabels.kindOf(column);
    const bids = kind === OUTPUT || kind === DEMAND || (kind === SHED && levels[column] > 0);
    if (!bids || lower[column] === upper[column]) continue;
    const bid = ((kind === DEMAND ? -1 : 1) * (cost[column] + slope[column] * levels[column])) / hours;
    lowest = Math.min(lowest, bid);
    highest = Math.max(highest, bid);
  }
  if (lowest > highest) return undefined;
  let outlier: Outlier | undefined;
  for (let bus = 0; bus < prices.length; bus++) {
    const excess = Math.max(prices[bus] - highest, lowest - prices[bus]);
    if (excess <= (outlier?.excess ?? CLEARLY * noise.price)) continue;
    outlier = prices[bus] > highest ? { bus, side: 1, edge: highest, excess } : { bus, side: -1, edge: lowest, excess };
  }
  return outlier;
}

/** A marginal unit's price is its bid, plus what its ramp, its store's energy or its losses add. */
function unitShares({ program, solution, columns, hours, noise }: ClearedPeriod, { side, edge }: Outlier): Share[] {
  const { starts, rows, coefficients, columnLabels, rowLabels } = program;
  const shares: Share[] = [];
  for (let column = columns[0]; column < columns[1]; column++) {
    const first = starts[column];
    if (
      solution.reducedCosts[column] !== 0 ||
      first === starts[column + 1] ||
      rowLabels.kindOf(rows[first]) !== BALANCE
    )
      continue;
    const weight = side * (solution.duals[rows[first]] / hours - edge);
    if (weight <= noise.price) continue;
    if (Math.abs(coefficients[first]) !== 1) shares.push({ label: columnLabels.at(column), weight, isLoss: true });
    for (let at = first; at < starts[column + 1]; at++) {
      const kind = rowLabels.kindOf(rows[at]);
      const adds = Math.abs(solution.duals[rows[at]]) / hours > noise.price;
      if (adds && kind.limit && !networkLimitOf(kind)) shares.push({ label: rowLabels.at(rows[at]), weight });
    }
  }
  return shares;
}

/** A limit moves the bus's price off its island's mean by its shadow price times the bus's shift factor on it. */
function networkShares({ program, solution, columns, hours, noise }: ClearedPeriod, { bus, side }: Outlier): Share[] {
  const { starts, rows, coefficients, columnLabels, rowLabels } = program;
  const { grid } = program.layout;
  const { nodeOfBus, islandOf } = grid;
  const angles = grid.createPair();
  let size = 0;
  for (let other = 0; other < nodeOfBus.length; other++) {
    if (islandOf[nodeOfBus[other]] === islandOf[nodeOfBus[bus]]) size -= angles[2 * nodeOfBus[other]] = -1;
  }
  angles[2 * nodeOfBus[bus]] += size;
  grid.solve(angles);
  const shares: Share[] = [];
  const hasLimitRows = rowLabels.kinds.some(networkLimitOf);
  const byRow = new Map<number, number>();
  for (let column = columns[0]; column < columns[1]; column++) {
    if (solution.reducedCosts[column] === 0 && !hasLimitRows) continue;
    const branch = columnLabels.kindOf(column) === FLOW ? grid.branchOfLine[columnLabels.elements[column]] : -1;
    if (branch < 0) continue;
    const factor = (side * grid.flow(angles, branch, 0)) / size / hours;
    const weight = factor * solution.reducedCosts[column];
    if (weight > noise.price) shares.push({ label: columnLabels.at(column), weight });
    for (let at = starts[column]; at < starts[column + 1]; at++) {
      if (!rowLabels.kindOf(rows[at]).limit) continue;
      byRow.set(rows[at], (byRow.get(rows[at]) ?? 0) + factor * coefficients[at] * solution.duals[rows[at]]);
    }
  }
  for (const [row, weight] of byRow) if (weight > noise.price) shares.push({ label: rowLabels.at(row), weight });
  return shares;
}

function causesOf(period: ClearedPeriod, outlier: Outlier): Share[] {
  const units = unitShares(period, outlier);
  const unexplained = units.reduce((least, { weight }) => Math.min(least, outlier.excess - weight), outlier.excess);
  const network = unexplained > CLEARLY * period.noise.price ? networkShares(period, outlier) : [];
  const isSame = ({ label: first }: Share, { label: second }: Share) =>
    first.kind === second.kind && first.element === second.element && first.outage === second.outage;
  return [...units, ...network.map((share) => ({ ...share, weight: Math.min(share.weight, unexplained) }))]
    .sort((first, second) => second.weight - first.weight)
    .slice(0, 4 * MOST_CAUSES)
    .filter((share, k, all) => all.findIndex((other) => isSame(share, other)) === k)
    .slice(0, MOST_CAUSES);
}

/** Finds the prices that lie outside all bids of their period, and what makes them. */
export class PriceTraces {
  private readonly scenario: Scenario;
  /** The furthest outside first. */
  private readonly kept: { excess: number; trace: PriceTrace }[] = [];
  private count = 0;

  constructor(scenario: Scenario) {
    this.scenario = scenario;
  }

  inspect(period: ClearedPeriod): void {
    const { kept } = this;
    const outlier = outlierIn(period);
    if (!outlier) return;
    const { excess } = outlier;
    if (excess > (kept[MOST_TRACES - 1]?.excess ?? 0)) {
      const causes = causesOf(period, outlier);
      // An open price may lie outside the bids with no cause at all, and has a warning of its own.
      if (causes.length === 0) return;
      kept.push({ excess, trace: this.traceOf(period, outlier, causes) });
      kept.sort((first, second) => second.excess - first.excess).splice(MOST_TRACES);
    }
    this.count++;
  }

  list(): PriceTrace[] {
    return this.kept.map(({ trace }) => trace);
  }

  /** In one certain hour only a line can be the cause, which is everyday congestion and no ground for a warning. */
  warnings(): string[] {
    if (this.count === 0 || featuresOf(this.scenario).length === 0) return [];
    const others = this.count - 1;
    const more =
      others > 0 ? ` Prices lie outside the bids at ${others} other ${others === 1 ? 'time' : 'times'} too.` : '';
    return [this.kept[0].trace.explanation + more];
  }

  private traceOf({ prices, moment }: ClearedPeriod, { bus, side, edge }: Outlier, shares: Share[]): PriceTrace {
    const { scenario } = this;
    const { id } = scenario.buses[bus];
    const limits = groupLimits(
      scenario,
      shares.flatMap(({ label, isLoss }) => (isLoss ? [] : label)),
    );
    const losses = shares.flatMap(({ label, isLoss }) =>
      isLoss ? `the losses of line ${quote(idOf(scenario, label))}` : [],
    );
    const place = side > 0 ? 'above the highest bid' : 'below the lowest bid';
    return {
      bus: id,
      period: scenario.periods?.[moment.period]?.id ?? null,
      outcome: moment.outcome,
      price: prices[bus] + 0,
      causes: shares.map(({ label, isLoss }) => ({
        kind: isLoss ? 'loss' : (label.kind.limit?.cause ?? 'line'),
        id: idOf(scenario, label),
        outage: outageIdOf(scenario, label),
      })),
      explanation:
        `The price at bus ${quote(id)}${momentText(scenario, moment.period, moment.outcome)} is ${figureText(prices[bus])} $/MWh, ` +
        `${place} (${figureText(edge)}), because of ${listText([...limits.map(({ text }) => text), ...losses])}.`,
    };
  }
}
