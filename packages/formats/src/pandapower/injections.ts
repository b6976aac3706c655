import * as z from 'zod';
import { CaseError, NO_LIMIT, tidy, WITHOUT_COST } from '../importing.ts';
import { COST_MODELS } from '../matpower/columns.ts';
import { costSteps, stepFields, type Step } from '../matpower/costs.ts';
import { endsOf } from './branches.ts';
import type { Element } from './frames.ts';
import type { PandapowerNetwork } from './network.ts';

/** pandapower takes this for no limit. */
const UNLIMITED = 1e9;
const areasSchema = z.array(z.tuple([z.number(), z.number(), z.number()])).min(1);

/** The cost row of each element that has one, by its id. */
function costsOf({ frames }: PandapowerNetwork): Map<string, Element> {
  const costs = new Map<string, Element>();
  for (const cost of [
    ...frames.rows('poly_cost'),
    ...frames.rows('pwl_cost').filter((row) => row.text('power_type') !== 'q'),
  ]) {
    const id = `${cost.text('et')} ${cost.number('element')}`;
    if (costs.has(id)) cost.fail(`its element has a cost in ${costs.get(id)?.id} too. Keep one.`);
    costs.set(id, cost);
  }
  return costs;
}

/** The cost as a row of MATPOWER's, to which pandapower converts it. It turns the `sign` of what consumes. */
function matpowerCost(cost: Element, sign: number): number[] {
  if (cost.table === 'poly_cost') {
    return [
      COST_MODELS.polynomial,
      0,
      0,
      3,
      ...['cp2_eur_per_mw2', 'cp1_eur_per_mw', 'cp0_eur'].map((term) => cost.number(term, 0) * sign + 0),
    ];
  }
  const areas =
    areasSchema.safeParse(cost.cell('points')).data ?? cost.fail('points is no list of [from, to, price]. Give one.');
  const points = [areas[0][0], areas[0][0] * areas[0][2] * sign];
  for (const [from, to, price] of areas) {
    const [output, paid] = points.slice(-2);
    if (from !== output) cost.fail(`a piece starts at ${from} MW, where the one before ends at ${output}. Join them.`);
    points.push(to, paid + (to - from) * price * sign);
  }
  return [COST_MODELS.piecewise, 0, 0, points.length / 2, ...points];
}

function stepsOf(
  network: PandapowerNetwork,
  unit: Element,
  cost: Element | undefined,
  sign: number,
  limits: [number, number],
): Step[] {
  const values = cost ? matpowerCost(cost, sign) : [COST_MODELS.polynomial, 0, 0, 0];
  try {
    return costSteps({ line: 0, values }, unit.id, limits, network.warnings);
  } catch (error) {
    if (error instanceof CaseError) (cost ?? unit).fail(error.reason);
    throw error;
  }
}

/** `sign` is −1 for what counts consumption as positive. */
function addUnit(network: PandapowerNetwork, unit: Element, sign: number, costs: Map<string, Element>): void {
  const bus = network.busOf(unit);
  const isFixed = unit.table === 'gen' && !unit.flag('controllable', true);
  const given = isFixed
    ? [unit.number('p_mw'), unit.number('p_mw')]
    : [unit.number('min_p_mw', -UNLIMITED), unit.number('max_p_mw', UNLIMITED)];
  const [low, high] = sign > 0 ? given : [-given[1] + 0, -given[0] + 0];
  if (low > high || low >= UNLIMITED || high <= -UNLIMITED)
    unit.fail('min_p_mw and max_p_mw leave it no output. Mend them.');
  if (low <= -UNLIMITED)
    network.warnings.add(`An output with no lower limit was given one of ${-NO_LIMIT} MW`, unit.id);
  const cost = costs.get(unit.id);
  if (!cost && costs.size > 0) network.warnings.add('As in pandapower, a unit without a cost is free', unit.id);
  const steps = stepsOf(network, unit, cost, sign, [Math.max(low, -NO_LIMIT), high < UNLIMITED ? high : Infinity]);
  const [name, inService] = [unit.text('name'), network.isInService(unit, bus)];
  for (const fields of stepFields(unit.id, steps)) {
    network.lists.generators.push({
      ...fields,
      ...(name && { name }),
      bus: bus.id,
      ...(costs.size === 0 && WITHOUT_COST),
      ...(!inService && { inService }),
    });
  }
}

/** In pandapower's optimisation `(1 + loss_percent/100)·delivered = sent − loss_mw`, in the direction of `p_mw`. */
function addDcLine(network: PandapowerNetwork, line: Element, cost: Element | undefined): void {
  const [ends, most, fixedLoss] = [endsOf(network, line), line.number('max_p_mw', NO_LIMIT), line.number('loss_mw', 0)];
  const efficiency = 1 / (1 + line.number('loss_percent', 0) / 100);
  if (cost && (cost.table !== 'poly_cost' || cost.number('cp2_eur_per_mw2', 0) || cost.number('cp0_eur', 0))) {
    cost.fail('a DC line has one price. Give it cp1_eur_per_mw alone.');
  }
  const flowCost = cost?.number('cp1_eur_per_mw', 0);
  const [minFlow, maxFlow] =
    line.number('p_mw', 0) > 0 ? [fixedLoss, most] : [Math.max(-most, fixedLoss - most / efficiency), 0];
  const inService = network.isInService(line, ...ends);
  network.addLine(ends, inService, {
    id: line.id,
    kind: 'dc',
    minFlow,
    maxFlow,
    ...(efficiency !== 1 && { efficiency }),
    ...(flowCost && { flowCost }),
  });
  if (inService && fixedLoss !== 0)
    network.lists.demands.push({ id: `${line.id} loss`, bus: ends[1].id, quantity: tidy(fixedLoss * efficiency) });
}

export function addInjections(network: PandapowerNetwork): void {
  const { frames } = network;
  const costs = costsOf(network);
  for (const unit of ['ext_grid', 'gen'].flatMap((table) => frames.rows(table))) addUnit(network, unit, 1, costs);
  for (const unit of ['sgen', 'load', 'storage'].flatMap((table) => frames.rows(table))) {
    const sign = unit.table === 'sgen' ? 1 : -1;
    if (unit.flag('controllable', false)) addUnit(network, unit, sign, costs);
    else network.addDemand(unit, -sign * unit.number('p_mw') * unit.number('scaling', 1));
  }
  for (const ward of ['ward', 'xward'].flatMap((table) => frames.rows(table))) {
    network.addDemand(ward, ward.number('ps_mw', 0) + ward.number('pz_mw', 0));
  }
  for (const shunt of frames.rows('shunt')) {
    const { kilovolts } = network.busOf(shunt);
    network.addDemand(
      shunt,
      shunt.number('p_mw', 0) * shunt.number('step', 1) * (kilovolts / shunt.number('vn_kv', kilovolts)) ** 2,
    );
  }
  for (const motor of frames.rows('motor')) {
    const share = motor.number('loading_percent', 100) / motor.number('efficiency_percent', 100);
    network.addDemand(motor, motor.number('pn_mech_mw') * share * motor.number('scaling', 1));
  }
  for (const line of frames.rows('dcline')) addDcLine(network, line, costs.get(line.id));
}
