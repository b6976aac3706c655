import { DEFAULT_BASE_MVA, quote, type Line } from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import { islandRoots } from '../islands.ts';
import { rowsOf, type Component } from './component.ts';
import type { PypsaNetwork } from './network.ts';
import { LINE_TYPES, TRANSFORMER_TYPES } from './standard-types.ts';

type Branch = Omit<Line, 'id'>;

/** The two buses of a branch, unless they are one. */
export function endsOf(network: PypsaNetwork, branch: Component): { from: string; to: string } | undefined {
  const [from, to] = [network.busOf(branch, 'bus0'), network.busOf(branch, 'bus1')];
  if (from !== to) return { from, to };
  return void network.omit(
    branch,
    'branches from a bus to itself',
    'They move no power, though a link could have wasted some.',
  );
}

function typeOf<T>(branch: Component, types: ReadonlyMap<string, T>): T | undefined {
  const name = branch.text('type');
  if (name === '') return undefined;
  return (
    types.get(name) ?? branch.fail(`the type ${quote(name)} is not known. Add it to the types, or clear it and give x.`)
  );
}

/** Lines and transformers, whose flows follow their impedances. */
export class PassiveBranches {
  readonly #network: PypsaNetwork;
  readonly #buses: Map<string, Component>;
  readonly #roots: Map<string, string>;
  readonly #lineTypes: Map<string, readonly number[]>;
  readonly #transformerTypes: Map<string, readonly number[]>;

  constructor(network: PypsaNetwork) {
    this.#network = network;
    this.#buses = new Map(network.components('buses').map((bus) => [bus.name, bus]));
    const joins = ['lines', 'transformers'].flatMap((list) =>
      network
        .components(list)
        .map((branch) => ({ from: network.busOf(branch, 'bus0'), to: network.busOf(branch, 'bus1') })),
    );
    this.#roots = islandRoots(network.lists.buses, joins);
    // As in PyPSA, a network's own type cannot replace a standard one.
    const own = (list: string, attributes: string[]) =>
      rowsOf(network.source.tables.get(list)).map(
        (row) => [row.name, attributes.map((name) => row.number(name, 0))] as const,
      );
    this.#lineTypes = new Map<string, readonly number[]>([
      ...own('line_types', ['r_per_length', 'x_per_length']),
      ...LINE_TYPES,
    ]);
    this.#transformerTypes = new Map([
      ...own('transformer_types', ['s_nom', 'vsc', 'vscr', 'tap_step', 'tap_neutral']),
      ...TRANSFORMER_TYPES,
    ]);
  }

  line(line: Component): Branch | undefined {
    const length = line.number('length', 0) / line.number('num_parallel', 1);
    const ohms = typeOf(line, this.#lineTypes)?.map((each) => each * length) ?? [
      line.number('r', 0),
      line.number('x', 0),
    ];
    const kilovolts = this.#buses.get(this.#network.busOf(line, 'bus0'))?.number('v_nom', 1) ?? 1;
    return this.#branch(
      line,
      ohms.map((each) => each / kilovolts ** 2),
      line.number('s_nom', 0),
    );
  }

  transformer(transformer: Component): Branch | undefined {
    const type = typeOf(transformer, this.#transformerTypes);
    let [rating, tap] = [transformer.number('s_nom', 0), transformer.number('tap_ratio', 1)];
    let impedance = [transformer.number('r', 0), transformer.number('x', 0)];
    if (type) {
      const [typeRating, magnitude, real, step, neutral] = type;
      const parallel = transformer.number('num_parallel', 1);
      impedance = [real, Math.sqrt(magnitude ** 2 - real ** 2)].map((percent) => percent / 100 / parallel);
      [rating, tap] = [typeRating, 1 + ((transformer.number('tap_position', 0) - neutral) * step) / 100];
    }
    if (transformer.number('phase_shift', 0) !== 0) {
      this.#network.omit(
        transformer,
        'phase shifts',
        "PyPSA 1.1's optimisation leaves them out too. Give the line a phaseShift to count one.",
      );
    }
    return this.#branch(
      transformer,
      impedance.map((each) => (each / rating) * tap),
      rating,
    );
  }

  /** `impedance` is the resistance and the reactance on a base of 1 MVA. */
  #branch(branch: Component, impedance: readonly number[], rating: number): Branch | undefined {
    const network = this.#network;
    const ends = endsOf(network, branch);
    if (!ends) return undefined;
    // A grid has the carrier of its first bus. In any but an AC grid, flows follow the resistances.
    const carrier = this.#buses.get(this.#roots.get(ends.from) ?? ends.from)?.text('carrier') || 'AC';
    if (carrier !== 'AC')
      network.warnings.add(
        'As in PyPSA, the resistance stands for the reactance in a grid that is not AC',
        quote(branch.name),
      );
    const reactance = tidy(impedance[carrier === 'AC' ? 1 : 0] * DEFAULT_BASE_MVA);
    if (!Number.isFinite(reactance)) {
      branch.unfit('its reactance is not finite', 'Give v_nom, s_nom and num_parallel above 0, or make it inactive.');
    }
    const size = network.sizeOf(branch, 's_nom', rating);
    const share = branch.varying('s_max_pu', 1);
    if (size === 0 && branch.isActive)
      network.warnings.add('As in PyPSA, a branch with an s_nom of 0 carries nothing', quote(branch.name));
    const isUnlimited = size === Infinity || share === Infinity;
    return { ...ends, reactance, ...(!isUnlimited && network.field(branch, 'maxFlow', share, size, size)) };
  }
}
