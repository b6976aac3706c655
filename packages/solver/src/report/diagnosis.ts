// Why a market has no optimum, in words, from the solutions of the programs in `clearing/relief.ts`.
import { DEMAND, idOf, OUTPUT, type Kind, type MarketProgram, type Solution } from '@stackelgrid/market';
import type { Addition } from '../clearing/relief.ts';
import { TOLERANCE } from '../numerics/tolerances.ts';
import { groupLimits, networkLimitOf, type LimitGroup } from './limits.ts';
import { capitalised, figureText, inPeriods, listText, momentText, nameAll } from './wording.ts';

const MOST_CAUSES = 4;
/** A market is called infeasible only if it misses by this many times what rounding may leave. */
const CLEARLY = 50;

/** The additions that the solution pays for, in the first period that has any, the largest first. */
function firstUse(program: MarketProgram, added: readonly Addition[], { levels }: Solution, least: number) {
  const { rowLabels, columnLabels, scenario, firstPeriod, outcome } = program;
  const used = added.flatMap((addition, k) => {
    const amount = levels[program.lower.length + k];
    if (addition.cost === 0 || !(amount > least)) return [];
    return {
      ...addition,
      amount,
      period: (addition.gives === 'row' ? rowLabels : columnLabels).periodOf(addition.index),
    };
  });
  if (used.reduce((sum, { amount }) => sum + amount, 0) <= CLEARLY * least) return undefined;
  const [period, ...later] = [...new Set(used.map((use) => use.period))].sort((first, second) => first - second);
  const others = inPeriods(
    scenario,
    later.map((index) => firstPeriod + index),
  );
  return {
    period,
    uses: used.filter((use) => use.period === period).sort((first, second) => second.amount - first.amount),
    when: momentText(scenario, firstPeriod + period, outcome),
    recurrence: later.length > 0 ? ` The market also fails${others}.` : '',
  };
}

/** The limits that stand in the way in a period: the network's there, and those that reach it from any other. */
function causesIn(program: MarketProgram, { reducedCosts }: Solution, period: number, except: readonly number[] = []) {
  const { columnLabels, scenario } = program;
  const binding: { column: number; distance: number; weight: number }[] = [];
  for (let column = 0; column < program.lower.length; column++) {
    const [kind, weight] = [columnLabels.kindOf(column), Math.abs(reducedCosts[column])];
    if (!kind.limit || weight <= TOLERANCE.kkt || except.includes(column)) continue;
    const distance = Math.abs(columnLabels.periodOf(column) - period);
    if (distance === 0 || !networkLimitOf(kind)) binding.push({ column, distance, weight });
  }
  binding.sort((first, second) => first.distance - second.distance || second.weight - first.weight);
  return groupLimits(
    scenario,
    binding.map(({ column }) => columnLabels.at(column)),
  ).slice(0, MOST_CAUSES);
}

const bindText = (causes: readonly LimitGroup[]) => causes.map(({ text }) => ` ${capitalised(text)} binds.`).join('');
const remediesOf = (causes: readonly LimitGroup[]) => [...new Set(causes.map(({ limit }) => limit.remedy))];

function idsOf(program: MarketProgram, kind: Kind, isNamed: (column: number) => boolean): string[] {
  const { columnLabels, scenario } = program;
  const ids = new Set<string>();
  for (let column = 0; column < program.lower.length; column++) {
    if (columnLabels.kindOf(column) === kind && isNamed(column)) ids.add(idOf(scenario, columnLabels.at(column)));
  }
  return [...ids];
}

/** The least MW that would mend the market, where and when, and what stands in the way. `undefined` if it needs none. */
export function describeShortage(
  program: MarketProgram,
  added: readonly Addition[],
  solution: Solution,
  least: number,
) {
  const first = firstUse(program, added, solution, least);
  if (!first) return undefined;
  const { scenario, rowLabels, columnLabels, lower } = program;
  const sentences = [1, -1].flatMap((sign) => {
    const uses = first.uses.filter((use) => use.sign === sign);
    if (uses.length === 0) return [];
    const total = figureText(uses.reduce((sum, { amount }) => sum + amount, 0));
    const buses = nameAll(
      'bus',
      'buses',
      uses.map(({ index }) => idOf(scenario, rowLabels.at(index))),
    );
    const generators = idsOf(
      program,
      OUTPUT,
      (column) =>
        sign * solution.reducedCosts[column] < -TOLERANCE.kkt &&
        (sign > 0 || lower[column] > 0) &&
        columnLabels.periodOf(column) === first.period,
    );
    const state = `${sign > 0 ? 'full' : 'minimum'} output`;
    const atLimit = generators.length > 0 ? `, with ${nameAll('generator', 'generators', generators)} at ${state}` : '';
    return sign > 0
      ? `Demand cannot be met${first.when}: ${total} MW short at ${buses}${atLimit}.`
      : `Forced output cannot be used${first.when}: ${total} MW too much at ${buses}${atLimit}.`;
  });
  const causes = causesIn(program, solution, first.period);
  const remedies = first.uses.some(({ sign }) => sign > 0)
    ? ['connect more generation', 'lower the demand', 'or set a priceCap so that demand may be shed']
    : ['lower a minOutput', 'or add demand'];
  const mend = [...remediesOf(causes), ...remedies].join(', ');
  return `${sentences.join(' ')}${bindText(causes)}${first.recurrence} To mend it, ${mend}.`;
}

/** The limits that clash whatever is shed. `undefined` if none do. */
export function describeBreach(program: MarketProgram, added: readonly Addition[], solution: Solution, least: number) {
  const first = firstUse(program, added, solution, least);
  if (!first) return undefined;
  const { scenario, columnLabels } = program;
  const columns = first.uses.map(({ index }) => index);
  const [broken, ...others] = groupLimits(
    scenario,
    columns.map((column) => columnLabels.at(column)),
  );
  const { limit } = broken;
  const amount = first.uses.reduce(
    (sum, use) => sum + (columnLabels.kindOf(use.index).limit === limit ? use.amount : 0),
    0,
  );
  const causes = [...others, ...causesIn(program, solution, first.period, columns)].slice(0, MOST_CAUSES);
  const remedy = limit.cause === 'line' ? 'check minFlow, maxFlow and the phase shifts nearby' : limit.remedy;
  return (
    `No dispatch keeps ${broken.names} within limits${first.when}, even with demand shed: ` +
    `${limit.breach(figureText(amount))}. The cause is ${listText([broken, ...causes].map(({ text }) => text))}.` +
    `${first.recurrence} To mend it, ${remedy}.`
  );
}

/** Names the units that trade without end, from a ray along which the cost falls. */
export function describeEndlessTrade(program: MarketProgram, ray: Float64Array): string {
  const { scenario, columnLabels, firstPeriod, outcome } = program;
  const moves = (column: number) => Math.abs(ray[column]) > TOLERANCE.kkt;
  const start = ray.findIndex((_, column) => moves(column) && program.cost[column] !== 0);
  const when = momentText(scenario, firstPeriod + columnLabels.periodOf(start), outcome);
  const [sellers, buyers] = [OUTPUT, DEMAND].map((kind) => idsOf(program, kind, moves));
  if (sellers.length === 0 || buyers.length === 0) {
    const lines = [...ray.keys()].filter((column) => moves(column) && columnLabels.kindOf(column).list === 'lines');
    const carriers = nameAll('line', 'lines', [
      ...new Set(lines.map((column) => idOf(scenario, columnLabels.at(column)))),
    ]);
    return `Welfare has no limit${when}: it pays to send power over ${carriers} without end. Give a maxFlow.`;
  }
  return (
    `Welfare has no limit${when}: ${nameAll('generator', 'generators', sellers)} can sell to ` +
    `${nameAll('demand', 'demands', buyers)} without end. Give a maxOutput, a maxQuantity or a slope.`
  );
}
