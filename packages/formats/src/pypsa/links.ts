import { quote, type Line } from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import { endsOf } from './branches.ts';
import type { Component } from './component.ts';
import { dispatchRange, isGiven } from './dispatch.ts';
import { RELAXED, type PypsaNetwork } from './network.ts';
import { highest, isClose, lowest, merge, times, valueAt, type Varying } from './varying.ts';

const FURTHER_PORTS = Array.from({ length: 19 }, (_, index) => index + 2);

function omitFurtherPorts(network: PypsaNetwork, link: Component): void {
  const isUsed = (port: number) => link.text(`bus${port}`) !== '' && link.varying(`efficiency${port}`, 1) !== 0;
  if (!FURTHER_PORTS.some(isUsed)) return;
  network.omit(
    link,
    'links with several outputs or inputs',
    "Each joins bus0 and bus1 alone, and its other buses get and give nothing. The answer is not PyPSA's, and may be infeasible.",
  );
}

/** One profile scales both limits of a line, so they can vary only in step. */
function flowFields(network: PypsaNetwork, link: Component, [low, high]: Varying[], size: number) {
  const widest = merge(low, high, (a, b) => Math.max(Math.abs(a), Math.abs(b)));
  if (typeof widest !== 'number' && size > 0) {
    const reference = widest.indexOf(highest(widest));
    const shares = [low, high].map((limit) => valueAt(limit, reference) / widest[reference]);
    const isInStep = widest.every((width, period) =>
      [low, high].every((limit, side) => isClose(valueAt(limit, period), shares[side] * width)),
    );
    if (isInStep) {
      const { maxFlowProfile } = network.field(link, 'maxFlow', widest, size, size);
      return { maxFlow: tidy(shares[1] * size), minFlow: tidy(shares[0] * size), maxFlowProfile };
    }
  }
  if (size > 0 && (typeof low !== 'number' || typeof high !== 'number')) {
    network.omit(link, 'limits of a link that vary out of step', `The widest hold throughout. ${RELAXED}`);
  }
  return { maxFlow: tidy(highest(high) * size), minFlow: tidy(lowest(low) * size) };
}

export function linkOf(network: PypsaNetwork, link: Component): Omit<Line, 'id'> | undefined {
  const ends = endsOf(network, link);
  if (!ends) return undefined;
  const [efficiency, cost] = [link.constant('efficiency', 1), link.constant('marginal_cost', 0)];
  if (efficiency <= 0)
    link.unfit(`its efficiency is ${efficiency}`, 'Give one above 0, or use a generator with a sign of −1.');
  link.requireZero('marginal_cost_quadratic');
  link.requireZero('delay');
  omitFurtherPorts(network, link);
  if (['ramp_limit_up', 'ramp_limit_down'].some((attribute) => isGiven(link.varying(attribute, NaN)))) {
    network.omit(link, 'ramp limits of links');
  }
  const size = network.finite(link, network.sizeOf(link, 'p_nom'));
  const range = dispatchRange(network, link, size);
  if (efficiency <= 1) {
    return {
      ...ends,
      kind: 'dc',
      ...flowFields(network, link, range, size),
      ...(efficiency < 1 && { efficiency }),
      ...(cost !== 0 && { flowCost: cost }),
    };
  }
  // A line cannot gain power, but one that loses it and runs backwards does the same.
  network.warnings.add(
    'A link with an efficiency above 1 became a line from bus1 to bus0 that runs backwards',
    quote(link.name),
  );
  const backwards = range.toReversed().map((limit) => times(limit, -1));
  return {
    from: ends.to,
    to: ends.from,
    kind: 'dc',
    ...flowFields(network, link, backwards, size * efficiency),
    efficiency: 1 / efficiency,
    ...(cost !== 0 && { flowCost: -cost / efficiency }),
  };
}
