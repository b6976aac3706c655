import { quote } from '@stackelgrid/model';
import type { Component } from './component.ts';
import type { PypsaNetwork } from './network.ts';
import { merge, valuesOf, type Varying } from './varying.ts';

export const isGiven = (value: Varying) => valuesOf(value).some((each) => !Number.isNaN(each));

/** PyPSA fixes a dispatch to `p_set` only once some component of its kind has a series of it. */
export function setPointOf(network: PypsaNetwork, component: Component, attribute = 'p_set'): Varying {
  const setPoint = component.varying(attribute, NaN);
  if (component.listHasSeries(attribute)) return setPoint;
  if (setPoint && component.isActive) {
    network.warnings.add(
      `As in PyPSA's optimisation, a ${attribute} that is no series fixes nothing`,
      quote(component.name),
    );
  }
  return NaN;
}

/** The range of a generator's or a link's dispatch, in per unit of `size`. */
export function dispatchRange(network: PypsaNetwork, component: Component, size: number): [Varying, Varying] {
  let [low, high] = [component.varying('p_min_pu', 0), component.varying('p_max_pu', 1)];
  if (component.flag('committable')) {
    network.omit(
      component,
      'unit commitment',
      "Each runs anywhere from 0 to its capacity, with no ramps, minimum times or start-up costs. The cost may be lower than PyPSA's.",
    );
    [low, high] = [merge(low, 0, Math.min), merge(high, 0, Math.max)];
  }
  const setPoint = setPointOf(network, component);
  if (size === 0 || !isGiven(setPoint)) return [low, high];
  const fixed = (limit: Varying, tighter: typeof Math.min) =>
    merge(limit, setPoint, (own, set) => (Number.isNaN(set) ? own : tighter(own, set / size)));
  return [fixed(low, Math.max), fixed(high, Math.min)];
}
