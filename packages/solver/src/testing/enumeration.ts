// A plain second method that shares nothing with the solver: bus angles instead of shift factors, HiGHS for linear
// programs, tangents for squares, and every active set in turn instead of bounds.
import { strategicGenerators } from '@stackelgrid/model';
import { choicesOf, highs, loadsOf, obeysAngles, shiftOf } from './plain-market.ts';

const STATUS = highs.constants.modelStatus;
/** Far above any level of the test markets. It keeps a program bounded before its tangents are in. */
const FAR = 1e4;

/** Minimises linear costs and weighted squares. */
class ConvexModel {
  model = highs.createModel();
  columns = 0;
  squares = [];

  constructor() {
    this.model.options.set({ output_flag: false, presolve: 'off' });
  }

  variable(lower, upper, cost = 0, square = 0) {
    const column = this.columns++;
    this.model.addCol(cost, lower, upper, { indices: [], values: [] });
    if (square > 0) this.squares.push({ column, square, height: this.variable(0, Infinity, square) });
    return column;
  }

  row(terms, lower, upper = lower) {
    const used = terms.filter(([, weight]) => weight !== 0);
    this.model.addRow(lower, upper, {
      indices: used.map(([column]) => column),
      values: used.map(([, weight]) => weight),
    });
  }

  run() {
    this.model.run();
    const known = [STATUS.optimal, STATUS.infeasible, STATUS.unbounded];
    if (!known.includes(this.model.getModelStatus())) {
      this.model.clearSolver();
      this.model.run();
    }
    const status = this.model.getModelStatus();
    if (!known.includes(status)) throw new Error(`HiGHS ended with status ${status}.`);
    return status === STATUS.optimal
      ? this.model.getObjectiveValue()
      : status === STATUS.infeasible
        ? Infinity
        : -Infinity;
  }

  /** The least value, or any value from `enough` up if it is no less than that. */
  minimise(enough = Infinity) {
    for (;;) {
      const value = this.run();
      if (value >= enough || value === -Infinity) return value;
      const point = this.model.getSolution().colValue;
      const short = this.squares.filter(({ column, height }) => point[column] ** 2 - point[height] > 1e-5);
      if (short.length === 0) return value;
      for (const { column, height } of short)
        this.row(
          [
            [height, 1],
            [column, -2 * point[column]],
          ],
          -(point[column] ** 2),
          Infinity,
        );
    }
  }
}

const termsAt = (choices, id, column) =>
  choices.flatMap((choice) => choice.feeds.filter(([bus]) => bus === id).map(([, sign]) => [choice[column], sign]));

function addDispatch(convex, scenario, choices, costOf) {
  const angles = new Map(scenario.buses.map(({ id }) => [id, convex.variable(-Infinity, Infinity)]));
  for (const choice of choices) {
    choice.range = [Math.max(-FAR, choice.lowest), Math.min(FAR, choice.highest)];
    choice.level = convex.variable(...choice.range, ...costOf(choice));
    if (!obeysAngles(choice)) continue;
    const { line } = choice;
    convex.row(
      [
        [angles.get(line.from), 1],
        [angles.get(line.to), -1],
        [choice.level, -line.reactance],
      ],
      shiftOf(scenario, line),
    );
  }
  for (const { id } of scenario.buses) convex.row(termsAt(choices, id, 'level'), loadsOf(scenario).get(id));
}

/** The operator's least offered cost, less the value of demand that answers prices; `Infinity` if infeasible. */
export function leastOfferedCost(scenario) {
  const convex = new ConvexModel();
  addDispatch(convex, scenario, choicesOf(scenario), ({ offer, slope }) => [offer, slope / 2]);
  const cost = convex.minimise();
  convex.model.dispose();
  return cost;
}

/** The leader's best profit if ties go its way; −Infinity if the market is infeasible. */
export function bestProfitByEnumeration(scenario, firm) {
  const convex = new ConvexModel();
  const choices = choicesOf(scenario);
  const own = new Map(strategicGenerators(scenario, firm).map((strategic) => [strategic.generator, strategic]));
  // The leader is paid what fixed demand pays, less what everyone else and the lines are paid.
  addDispatch(convex, scenario, choices, ({ generator, offer, slope }) =>
    own.has(generator) ? [generator.costIntercept, slope / 2] : [offer, slope],
  );
  const prices = new Map(
    scenario.buses.map(({ id }) => [id, convex.variable(-Infinity, Infinity, -loadsOf(scenario).get(id))]),
  );
  for (const choice of choices) {
    const strategic = own.get(choice.generator);
    const multiplier = (limit) =>
      convex.variable(0, Number.isFinite(limit) ? Infinity : 0, strategic || !Number.isFinite(limit) ? 0 : limit);
    choice.multipliers = [multiplier(-choice.lowest), multiplier(choice.highest)];
    const terms = [
      [choice.level, choice.slope],
      [choice.multipliers[0], -1],
      [choice.multipliers[1], 1],
    ];
    for (const [bus, sign] of choice.feeds) terms.push([prices.get(bus), -sign]);
    if (strategic) terms.push([(choice.bid = convex.variable(strategic.minBid, strategic.maxBid)), 1]);
    if (obeysAngles(choice)) {
      choice.tension = convex.variable(-Infinity, Infinity, shiftOf(scenario, choice.line));
      terms.push([choice.tension, -choice.line.reactance]);
    }
    convex.row(terms, strategic ? 0 : -choice.offer);
  }
  for (const { id } of scenario.buses) convex.row(termsAt(choices.filter(obeysAngles), id, 'tension'), 0);

  const bidders = choices.filter(({ bid }) => bid !== undefined);
  for (const { id } of scenario.generators) {
    const steps = ['id', 'stepOf'].flatMap((field) => bidders.filter(({ generator }) => generator[field] === id));
    steps.slice(1).forEach(({ bid }, k) =>
      convex.row(
        [
          [bid, 1],
          [steps[k].bid, -1],
        ],
        0,
        Infinity,
      ),
    );
  }

  /** `side` is 0 or 1 for the limit that binds, −1 for neither, and `undefined` for undecided. */
  const set = ({ level, range, multipliers, lowest, highest }, side) => {
    convex.model.changeColBounds(level, ...(side >= 0 ? [range[side], range[side]] : range));
    [lowest, highest].forEach((limit, k) => {
      convex.model.changeColBounds(multipliers[k], 0, Number.isFinite(limit) && (side ?? k) === k ? Infinity : 0);
    });
  };
  let leastLoss = Infinity;
  const visit = (depth) => {
    if (depth === choices.length) return void (leastLoss = Math.min(leastLoss, convex.minimise(leastLoss)));
    if (convex.run() === Infinity) return;
    const choice = choices[depth];
    for (const side of [-1, 0, 1]) {
      if (side >= 0 && !Number.isFinite([choice.lowest, choice.highest][side])) continue;
      set(choice, side);
      visit(depth + 1);
    }
    set(choice, undefined);
  };
  visit(0);
  convex.model.dispose();
  return -leastLoss - [...own.keys()].reduce((sum, { fixedCost = 0 }) => sum + fixedCost, 0);
}
