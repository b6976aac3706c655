import { quote, type Demand, type Generator } from '@stackelgrid/model';
import { tidy, WITHOUT_COST } from '../importing.ts';
import type { Component } from './component.ts';
import { dispatchRange } from './dispatch.ts';
import { labelsOf, RELAXED, type PypsaNetwork } from './network.ts';
import { highest, isClose, lowest, settled, times, valueAt, type Varying } from './varying.ts';

/** PyPSA's limit is a share of the capacity from one snapshot to the next, and a scenario's is in MW an hour. */
function rampRate(network: PypsaNetwork, generator: Component, attribute: string, size: number, hasStart: boolean) {
  const limit = generator.varying(attribute, NaN);
  if (Number.isNaN(limit) || generator.flag('committable')) return undefined;
  const rates = network.snapshots.periods
    .map(({ hours }, period) => (valueAt(limit, period) * size) / hours)
    .map((rate) => (Number.isNaN(rate) ? Infinity : rate))
    .slice(hasStart ? 0 : 1);
  if (rates.length === 0) return undefined;
  const loosest = highest(rates);
  if (!isClose(lowest(rates), loosest)) {
    network.omit(
      generator,
      'ramp limits that differ in MW an hour from snapshot to snapshot',
      `The loosest holds throughout. ${RELAXED}`,
    );
  }
  return loosest < Infinity ? tidy(loosest) : undefined;
}

function rampFields(network: PypsaNetwork, generator: Component, size: number, sign: number) {
  const start = generator.number('up_time_before', 1) > 0 ? generator.number('p_init', NaN) : 0;
  const [up, down] = ['ramp_limit_up', 'ramp_limit_down'].map((attribute) =>
    rampRate(network, generator, attribute, size * Math.abs(sign), !Number.isNaN(start)),
  );
  const [rampUp, rampDown] = sign > 0 ? [up, down] : [down, up];
  return {
    ...(rampUp !== undefined && { rampUp }),
    ...(rampDown !== undefined && { rampDown }),
    ...((up ?? down) !== undefined && !Number.isNaN(start) && { initialOutput: start * sign + 0 }),
  };
}

/** Under a ramp limit, PyPSA keeps a unit that was down before the first snapshot down in that one too. */
function withColdStart(network: PypsaNetwork, generator: Component, high: Varying): Varying {
  const isCold = !generator.flag('committable') && generator.number('up_time_before', 1) <= 0;
  if (!isCold || Number.isNaN(valueAt(generator.varying('ramp_limit_up', NaN), 0))) return high;
  network.warnings.add(
    'As in PyPSA, with a ramp limit and no up_time_before there is no output in the first snapshot',
    quote(generator.name),
  );
  return settled(
    network.snapshots.periods.map((_, period) => Math.min(valueAt(high, period), period === 0 ? 0 : Infinity)),
  );
}

function outputFields(network: PypsaNetwork, generator: Component, size: number, sign: number) {
  const [ownLow, ownHigh] = dispatchRange(network, generator, size);
  const range = [ownLow, withColdStart(network, generator, ownHigh)];
  const [low, high] = sign > 0 ? range : [times(range[1], -1), times(range[0], -1)];
  if (size === Infinity && low === 0 && typeof high === 'number' && high > 0) return { maxOutput: null };
  const capacity = network.finite(generator, size) * Math.abs(sign);
  // Before their profiles too, the two limits must be in order.
  const upper = network.field(generator, 'maxOutput', high, capacity, capacity * Math.max(1, highest(low)));
  if (low === 0 || capacity === 0) return upper;
  return {
    ...upper,
    ...network.field(generator, 'minOutput', low, capacity, tidy(capacity * (highest(low) || lowest(low)))),
  };
}

/** A network that was only ever used for power flows has no cost at all. */
export function hasCosts({ source }: PypsaNetwork): boolean {
  return ['generators', 'links', 'storage_units', 'stores'].some((list) =>
    ['marginal_cost', 'marginal_cost_quadratic'].some(
      (attribute) => source.series.has(`${list}-${attribute}`) || source.tables.get(list)?.columns.has(attribute),
    ),
  );
}

export function generatorOf(network: PypsaNetwork, generator: Component, isPriced: boolean): Omit<Generator, 'id'> {
  // What reaches the bus is the dispatch times the sign: −1 for a sink, or 0.001 for a dispatch in kW.
  const sign = generator.number('sign', 1);
  if (sign === 0) generator.unfit('its sign is 0', 'Give 1, or remove it.');
  const quadratic = generator.constant('marginal_cost_quadratic', 0);
  if (quadratic < 0) generator.unfit('its cost is not convex', 'Give a marginal_cost_quadratic of 0 or more.');
  if (generator.number('e_sum_min', -Infinity) > -Infinity || generator.number('e_sum_max', Infinity) < Infinity) {
    network.omit(generator, "limits on a generator's energy (e_sum_min, e_sum_max)");
  }
  const size = network.sizeOf(generator, 'p_nom');
  return {
    bus: network.busOf(generator, 'bus'),
    ...outputFields(network, generator, size, sign),
    ...network.field(generator, 'costIntercept', generator.varying('marginal_cost', 0), 1 / sign),
    ...(quadratic > 0 && { costSlope: (2 * quadratic) / sign ** 2 }),
    ...(!isPriced && WITHOUT_COST),
    ...rampFields(network, generator, size, sign),
    ...labelsOf(generator),
  };
}

export function demandOf(network: PypsaNetwork, load: Component): Omit<Demand, 'id'> | undefined {
  if (!load.isActive) return void network.warnings.add('An inactive load was left out', quote(load.name));
  if (load.number('sign', -1) !== -1) {
    network.omit(
      load,
      "a load's sign",
      "As in PyPSA's optimisation, and unlike in its power flow, it draws its p_set.",
    );
  }
  return { bus: network.busOf(load, 'bus'), ...network.field(load, 'quantity', load.varying('p_set', 0)) };
}
