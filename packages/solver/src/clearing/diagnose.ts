import type { Market, Unit } from '../network/market.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { Dispatcher, type Dispatch } from './dispatcher.ts';
import { megawattText, nameAll } from './wording.ts';

function lineIds({ scenario }: Market, lines: readonly number[]): string[] {
  return lines.map((line) => scenario.lines[line].id);
}

/** The market with no costs but one: each MW of fixed demand dropped, or of forced output spilled. */
function withRelief(market: Market): Market {
  const units = market.units.map((unit) => ({ ...unit, offer: 0, slope: 0 }));
  const forced = market.load.map((power) => Math.max(0, -power));
  const needed = market.load.map((power) => Math.max(0, power));
  for (const { kind, node, lowest, highest } of market.units) {
    if (kind !== 'generator') continue;
    forced[node] += Math.max(0, lowest);
    needed[node] += Math.max(0, -highest);
  }
  market.grid.nodeOfBus.forEach((node, element) => {
    const relief: Unit = {
      kind: 'shedding',
      element,
      node,
      source: market.grid.nodeCount,
      lowest: 0,
      highest: 0,
      offer: 0,
      slope: 0,
    };
    if (needed[node] > 0) units.push({ ...relief, highest: needed[node], offer: 1 });
    if (forced[node] > 0) units.push({ ...relief, lowest: -forced[node], offer: -1 });
  });
  return { ...market, units };
}

function describeRelief(market: Market, relieved: Market, { levels, prices, congestion }: Dispatch): string {
  const { scenario, grid, megawatts } = market;
  const limiting = Array.from(grid.lineOf).filter((_, branch) => Math.abs(congestion[branch]) > TOLERANCE.kkt);
  for (const { kind, element, node, source } of market.units) {
    if (kind === 'link' && Math.abs(prices[node] - prices[source]) > TOLERANCE.kkt) limiting.push(element);
  }
  const sentences: string[] = [];
  for (const sign of [1, -1]) {
    const used = relieved.units
      .map(({ element, node }, unit) => ({ element, node, power: sign * levels[unit] }))
      .filter(({ power }, unit) => unit >= market.units.length && power > TOLERANCE.feasibility)
      .sort((first, second) => second.power - first.power);
    if (used.length === 0) continue;
    const total = megawattText(megawatts * used.reduce((sum, { power }) => sum + power, 0));
    const buses = nameAll(
      'bus',
      'buses',
      used.map(({ element }) => scenario.buses[element].id),
    );
    const generators = market.units
      .filter(
        ({ kind, node, lowest }) =>
          kind === 'generator' && sign * prices[node] > TOLERANCE.kkt && (sign > 0 || lowest > 0),
      )
      .map(({ element }) => scenario.generators[element].id);
    const atLimit =
      generators.length > 0
        ? `, with ${nameAll('generator', 'generators', generators)} at ${sign > 0 ? 'full' : 'minimum'} output`
        : '';
    sentences.push(
      sign > 0
        ? `Demand cannot be met: ${total} short at ${buses}${atLimit}.`
        : `Forced output cannot be used: ${total} too much at ${buses}${atLimit}.`,
    );
  }
  if (limiting.length > 0) sentences.push(`The limit of ${nameAll('line', 'lines', lineIds(market, limiting))} binds.`);
  const isShort = sentences[0]?.startsWith('Demand');
  const remedies = [
    ...(limiting.length > 0 ? ['raise that limit'] : []),
    ...(isShort
      ? ['connect more generation', 'lower the demand', 'or set a priceCap so that demand may be shed']
      : ['lower a minOutput', 'or add demand']),
  ];
  return `${sentences.join(' ')} To mend it, ${remedies.join(', ')}.`;
}

/** Names the lines and links whose limits clash, from the Farkas certificate of an infeasible solve. */
function describeClash({ market, program, solver }: Dispatcher): string {
  const lines: number[] = [];
  for (let variable = 0; variable < program.size; variable++) {
    const weighs = !solver.basis.free[variable] && Math.abs(solver.change[variable]) > TOLERANCE.kkt;
    if (!weighs && variable !== solver.driven) continue;
    if (variable >= program.firstFlow) lines.push(market.grid.lineOf[program.branches[variable - program.firstFlow]]);
    else if (market.units[variable]?.kind === 'link') lines.push(market.units[variable].element);
  }
  const value = solver.basis.value(solver.driven);
  const excess = Math.max(program.lower[solver.driven] - value, value - program.upper[solver.driven]);
  return (
    `No dispatch keeps ${nameAll('line', 'lines', lineIds(market, lines))} within limits, even with demand shed: ` +
    `a flow stays ${megawattText(excess * market.megawatts)} outside. Check minFlow, maxFlow and the phase shifts nearby.`
  );
}

/** A second test of feasibility. Its prices stay small, where those of a barely infeasible market may overflow. */
export function needsRelief(market: Market): boolean {
  const relief = new Dispatcher(withRelief(market));
  return relief.solve() === 'infeasible' || relief.solver.bound > TOLERANCE.kkt;
}

/** Why no dispatch exists: the least MW that would mend it, where, and what stands in the way. */
export function explainInfeasible(market: Market): string {
  const relief = new Dispatcher(withRelief(market));
  return relief.solve() === 'optimal'
    ? describeRelief(market, relief.market, relief.dispatch())
    : describeClash(relief);
}

/** Names the units that trade without end, from the ray of an unbounded solve. */
export function explainUnbounded({ market, solver }: Dispatcher): string {
  const moving = market.units.filter(
    (_, unit) => unit === solver.driven || (solver.basis.free[unit] && Math.abs(solver.change[unit]) > TOLERANCE.kkt),
  );
  const idsOf = (kind: Unit['kind'], list: readonly { id: string }[]) =>
    moving.filter((unit) => unit.kind === kind).map(({ element }) => list[element].id);
  const sellers = nameAll('generator', 'generators', idsOf('generator', market.scenario.generators));
  const buyers = nameAll('demand', 'demands', idsOf('demand', market.scenario.demands));
  return `Welfare has no limit: ${sellers} can sell to ${buyers} without end. Give a maxOutput, a maxQuantity or a slope.`;
}
