// One outcome of a market, written for HiGHS straight from the manual and sharing nothing with the market program: in
// bus angles, with a whole second network for each outage. It is linear, with each slope replaced by its tangent at a
// given dispatch; a dispatch is optimal exactly if it is so under its own tangents.
import { highs } from './plain-market.ts';

class LinearProgram {
  columns = [];
  rows = [];

  column(lower, upper, cost = 0) {
    return this.columns.push({ lower, upper, cost, entries: new Map() }) - 1;
  }

  row(terms, lower, upper = lower) {
    const row = this.rows.push({ lower, upper }) - 1;
    for (const [factor, column] of terms) {
      const { entries } = this.columns[column];
      entries.set(row, (entries.get(row) ?? 0) + factor);
    }
  }

  /** The least cost: `Infinity` if infeasible, and `-Infinity` if unbounded. */
  solve() {
    const { columns, rows } = this;
    const starts = [0];
    for (const { entries } of columns) starts.push(starts.at(-1) + entries.size);
    const all = columns.flatMap(({ entries }) => [...entries]);
    const size = { numCols: columns.length, numRows: rows.length };
    const model = highs.createModel({
      ...size,
      colCost: columns.map(({ cost }) => cost),
      colLower: columns.map(({ lower }) => lower),
      colUpper: columns.map(({ upper }) => upper),
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(({ upper }) => upper),
      matrix: {
        format: 'csc',
        ...size,
        starts,
        indices: all.map(([row]) => row),
        values: all.map(([, value]) => value),
      },
    });
    try {
      model.options.set({ output_flag: false, presolve: 'off' });
      model.run();
      const { optimal, infeasible, unbounded } = highs.constants.modelStatus;
      const status = model.getModelStatus();
      if (status === optimal) return model.getObjectiveValue();
      if (status === infeasible || status === unbounded) return status === infeasible ? Infinity : -Infinity;
      throw new Error(`HiGHS ended with status ${status}.`);
    } finally {
      model.dispose();
    }
  }
}

const live = (list = []) => list.filter(({ inService }) => inService !== false);

function isConnected(lines, from, to) {
  const reached = new Set([from]);
  for (const bus of reached) {
    for (const line of lines) if (line.from === bus || line.to === bus) reached.add(line.from).add(line.to);
  }
  return reached.has(to);
}

/** A flow for each AC line, within `limitsOf`, that obeys the voltage law. */
function addNetwork(lp, { buses, baseMva = 100 }, lines, limitsOf) {
  const angles = new Map(buses.map(({ id }) => [id, lp.column(-Infinity, Infinity)]));
  return lines.map((line) => {
    const flow = lp.column(...limitsOf(line));
    const shift = (baseMva * (line.phaseShift ?? 0) * Math.PI) / 180;
    lp.row(
      [
        [-line.reactance, flow],
        [1, angles.get(line.from)],
        [-1, angles.get(line.to)],
      ],
      shift,
    );
    return flow;
  });
}

const intoBus = (bus, lines, flows, sign = 1) =>
  lines.flatMap((line, k) => (line.to === bus ? [[sign, flows[k]]] : line.from === bus ? [[-sign, flows[k]]] : []));

/**
 * `timeline` gives the tangents. With `fix`, the dispatch must be the timeline's. With `priced`, the balances are left
 * out and each bus trades freely at the timeline's prices, which costs as much only if those prices are right.
 */
export function plainCost(scenario, outcome, timeline, { fix = false, priced = false } = {}) {
  const lp = new LinearProgram();
  const periods = scenario.periods ?? [{}];
  const outputs = [];
  const energies = [];
  const stocks = [];
  periods.forEach(({ hours = 1 }, t) => {
    const factor = (id) => {
      const profile = scenario.profiles?.find((known) => known.id === id);
      return profile ? (profile.outcomes?.[outcome] ?? profile.values)[t] : 1;
    };
    const given = (list, id, field) => timeline?.[list].find((element) => element.id === id)[field]?.[t];
    const choice = (lower, upper, cost, level) => {
      // Rounding in a tangent must not make trade without end pay.
      const column = lp.column(lower, Math.min(upper, 1e4), hours * cost);
      if (fix && level !== undefined) lp.row([[1, column]], level - 1e-8, level + 1e-8);
      return column;
    };
    const feeds = new Map(scenario.buses.map(({ id }) => [id, []]));
    const loads = new Map(scenario.buses.map(({ id }) => [id, 0]));

    outputs[t] = new Map();
    for (const unit of live(scenario.generators)) {
      const cost = unit.costIntercept * factor(unit.costInterceptProfile);
      const markup = unit.maxMarkup ?? scenario.maxMarkup;
      const asked = (unit.bid ?? cost) * factor(unit.bidProfile);
      const bid = markup === undefined ? asked : Math.min(asked, cost + markup * Math.abs(cost));
      const level = given('generators', unit.id, 'output');
      const most = (unit.maxOutput ?? Infinity) * factor(unit.maxOutputProfile) || 0;
      const output = choice(
        (unit.minOutput ?? 0) * factor(unit.minOutputProfile),
        most,
        bid + (unit.costSlope ?? 0) * (level ?? 0),
        level,
      );
      outputs[t].set(unit, output);
      feeds.get(unit.bus).push([1, output]);
    }
    for (const plant of live(scenario.generators)) {
      if (t === 0 && plant.initialOutput === undefined) continue;
      const sum = (at, sign) =>
        [...outputs[at]].filter(([unit]) => (unit.stepOf ?? unit.id) === plant.id).map(([, column]) => [sign, column]);
      const before = t === 0 ? plant.initialOutput : 0;
      const range = [before - hours * (plant.rampDown ?? Infinity), before + hours * (plant.rampUp ?? Infinity)];
      lp.row([...sum(t, 1), ...(t > 0 ? sum(t - 1, -1) : [])], ...range);
    }

    for (const demand of scenario.demands) {
      const size = factor(demand.quantityProfile);
      const level = given('demands', demand.id, 'quantity');
      if (demand.quantity === undefined) {
        const worth =
          demand.priceIntercept * factor(demand.priceInterceptProfile) -
          (size ? (demand.priceSlope / size) * (level ?? 0) : 0);
        feeds.get(demand.bus).push([-1, choice(0, size && size * (demand.maxQuantity ?? Infinity), -worth, level)]);
        continue;
      }
      loads.set(demand.bus, loads.get(demand.bus) + size * demand.quantity);
      if (scenario.priceCap === undefined || demand.quantity <= 0) continue;
      feeds
        .get(demand.bus)
        .push([1, choice(0, size * demand.quantity, scenario.priceCap, given('demands', demand.id, 'shed'))]);
    }

    [energies[t], stocks[t]] = [[], []];
    for (const store of live(scenario.storage)) {
      const [charged, discharged, held] = ['charge', 'discharge', 'energy'].map((field) =>
        given('storage', store.id, field),
      );
      const charge = choice(0, store.maxCharge, -(store.chargeBid ?? 0) * factor(store.chargeBidProfile), charged);
      const asked = (store.dischargeBid ?? store.dischargeCost ?? 0) * factor(store.dischargeBidProfile);
      const discharge = choice(0, store.maxDischarge, asked, discharged);
      const floor = t === periods.length - 1 ? (store.finalEnergy ?? store.initialEnergy ?? 0) : 0;
      const caught = lp.column(0, (store.inflow ?? 0) * factor(store.inflowProfile));
      energies[t].push(choice(floor, store.capacity, 0, held));
      stocks[t].push([
        [hours * (store.chargeEfficiency ?? 1), charge],
        [-hours / (store.dischargeEfficiency ?? 1), discharge],
        [hours, caught],
      ]);
      feeds.get(store.bus).push([1, discharge], [-1, charge]);
    }

    const usual = ({ maxFlow = Infinity, minFlow = -maxFlow, maxFlowProfile }) =>
      [minFlow, maxFlow].map((limit) => limit * factor(maxFlowProfile));
    const ac = live(scenario.lines).filter(({ kind }) => kind !== 'dc');
    const flows = addNetwork(lp, scenario, ac, usual);
    const flowOf = new Map(ac.map(({ id }, k) => [id, flows[k]]));
    if (fix)
      for (const [id, flow] of flowOf)
        lp.row([[1, flow]], given('lines', id, 'flow') - 1e-8, given('lines', id, 'flow') + 1e-8);
    for (const link of live(scenario.lines).filter(({ kind }) => kind === 'dc')) {
      flowOf.set(link.id, choice(...usual(link), link.flowCost ?? 0, given('lines', link.id, 'flow')));
      feeds.get(link.from).push([-1, flowOf.get(link.id)]);
      feeds.get(link.to).push([link.efficiency ?? 1, flowOf.get(link.id)]);
    }
    for (const limited of scenario.interfaces ?? []) {
      const terms = (ids = [], sign) => ids.filter((id) => flowOf.has(id)).map((id) => [sign, flowOf.get(id)]);
      lp.row([...terms(limited.forward, 1), ...terms(limited.reverse, -1)], ...usual(limited));
    }
    for (const lost of scenario.security === 'n-1' ? ac : []) {
      const left = ac.filter((line) => line !== lost);
      if (lost.contingency === false || !isConnected(left, lost.from, lost.to)) continue;
      const after = addNetwork(lp, scenario, left, (line) =>
        usual(
          line.emergencyFlow === undefined
            ? line
            : { maxFlow: line.emergencyFlow, maxFlowProfile: line.maxFlowProfile },
        ),
      );
      for (const { id } of scenario.buses) lp.row([...intoBus(id, left, after), ...intoBus(id, ac, flows, -1)], 0);
    }

    for (const { id } of scenario.buses) {
      const terms = [...feeds.get(id), ...intoBus(id, ac, flows)];
      if (priced) terms.push([1, lp.column(-1e3, 1e3, hours * given('buses', id, 'price'))]);
      lp.row(terms, loads.get(id));
    }
  });
  live(scenario.storage).forEach(({ standingLoss = 0, initialEnergy }, k) =>
    periods.forEach(({ hours = 1 }, t) => {
      const kept = (1 - standingLoss) ** hours;
      const isGiven = t === 0 && initialEnergy !== undefined;
      const before = isGiven ? [] : [[kept, energies.at(t - 1)[k]]];
      lp.row([...before, ...stocks[t][k], [-1, energies[t][k]]], isGiven ? -kept * initialEnergy : 0);
    }),
  );
  if (!timeline) for (const column of lp.columns) column.cost = 0;
  lp.column(0, 0);
  return lp.solve();
}

/** A one-hour result in the form of a timeline. */
export function timelinesOf(result) {
  const asSeries = (list) =>
    list.map((element) =>
      Object.fromEntries(Object.entries(element).map(([name, value]) => [name, name === 'id' ? value : [value]])),
    );
  const lists = ['buses', 'generators', 'storage', 'demands', 'lines'].map((list) => [list, asSeries(result[list])]);
  return result.timelines ?? [{ outcome: null, ...Object.fromEntries(lists) }];
}

/** How a result differs from what the plain formulation allows; nothing if it is right. */
export function faultsOf(scenario, result) {
  const outcomes = scenario.outcomes?.map(({ id }) => id) ?? [null];
  if (result.status !== 'optimal') {
    const isFeasible = outcomes.every((outcome) => plainCost(scenario, outcome) < Infinity);
    return isFeasible && result.status === 'infeasible' ? ['it is feasible'] : [];
  }
  return timelinesOf(result).flatMap((timeline) => {
    const [ours, best, priced] = [{ fix: true }, {}, { priced: true }].map((how) =>
      plainCost(scenario, timeline.outcome, timeline, how),
    );
    const tolerance = 1e-4 + 1e-8 * Math.abs(best);
    if (ours === Infinity) return ['its dispatch is not feasible'];
    if (!(ours - best <= tolerance)) return [`its dispatch costs ${ours}, and another ${best}`];
    return best - priced <= tolerance ? [] : [`its prices leave a gain of ${best - priced}`];
  });
}
