import { DEFAULT_BASE_MVA } from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import type { Element } from './frames.ts';
import { ratingOf, type PandapowerNetwork, type Terminal } from './network.ts';
import { addThreeWindings, addTwoWindings } from './transformers.ts';

const SWITCHED = new Map(Object.entries({ l: 'line', t: 'trafo', t3: 'trafo3w' }));
/** The share of a switch's impedance that pandapower's DC optimal power flow takes as reactance. */
const SWITCH_REACTANCE = 1 / Math.hypot(1, 0.5);

const perUnit = (ohms: number, { kilovolts }: Terminal) => tidy((ohms * DEFAULT_BASE_MVA) / kilovolts ** 2);

export const endsOf = (network: PandapowerNetwork, branch: Element) => [
  network.busOf(branch, 'from_bus'),
  network.busOf(branch, 'to_bus'),
];

/** Adds the switches between buses. Gives a function that says whether a branch is in service and closed at some buses. */
function addSwitches(network: PandapowerNetwork) {
  const open = new Set<string>();
  for (const breaker of network.frames.rows('switch')) {
    const [bus, isClosed, kind] = [network.busOf(breaker), breaker.flag('closed', true), breaker.text('et')];
    if (kind === 'b') {
      const reactance = perUnit(breaker.number('z_ohm', 0) * SWITCH_REACTANCE, bus);
      network.addLine([bus, network.busOf(breaker, 'element')], isClosed, { id: breaker.id, reactance });
    } else if (!isClosed) {
      const table = SWITCHED.get(kind) ?? breaker.fail('et is not b, l, t or t3. Give one of those.');
      open.add(`${table} ${breaker.number('element')} at ${bus.id}`);
    }
  }
  return (branch: Element, ...buses: Terminal[]) =>
    branch.flag('in_service', true) && !buses.some(({ id }) => open.has(`${branch.id} at ${id}`));
}

export type IsClosed = ReturnType<typeof addSwitches>;

export function addBranches(network: PandapowerNetwork): void {
  const { frames } = network;
  const isClosed = addSwitches(network);
  for (const line of frames.rows('line')) {
    const [ends, parallel] = [endsOf(network, line), line.number('parallel', 1)];
    const reactance = perUnit((line.number('x_ohm_per_km') * line.number('length_km')) / parallel, ends[0]);
    const rating = Math.sqrt(3) * ends[0].kilovolts * line.number('max_i_ka', 0) * line.number('df', 1) * parallel;
    network.addLine(ends, isClosed(line, ...ends), { id: line.id, reactance, ...ratingOf(line, rating) });
  }
  for (const impedance of frames.rows('impedance')) {
    const maxFlow = impedance.number('sn_mva');
    const reactance = tidy((impedance.number('xft_pu') * DEFAULT_BASE_MVA) / maxFlow);
    network.addLine(endsOf(network, impedance), isClosed(impedance), { id: impedance.id, reactance, maxFlow });
  }
  for (const transformer of frames.rows('trafo')) addTwoWindings(network, transformer, isClosed);
  for (const transformer of frames.rows('trafo3w')) addThreeWindings(network, transformer, isClosed);
}
