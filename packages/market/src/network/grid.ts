import { DEFAULT_BASE_MVA, flowLimits, InputError, isInService, quote, type Snapshot } from '@stackelgrid/model';
import { SparseLdl, type SymmetricMatrix } from '../algebra/sparse-ldl.ts';
import { typicalSize } from '../algebra/vectors.ts';
import { Components } from './components.ts';

/** An AC line between nodes, or the far half of one without reactance (then `line` is −1). */
interface Edge {
  line: number;
  from: number;
  to: number;
  susceptance: number;
  /** In radians. */
  shift: number;
}

interface Topology {
  nodeCount: number;
  edges: Edge[];
  links: number[];
}

function topologyOf(scenario: Snapshot, { fromBus, toBus }: Pick<Grid, 'fromBus' | 'toBus'>): Topology {
  const { lines } = scenario;
  const topology: Topology = { nodeCount: scenario.buses.length, edges: [], links: [] };
  const ties = new Components(scenario.buses.length);
  let tieSusceptance: number | undefined;
  lines.forEach((element, line) => {
    if (!isInService(element)) return;
    const from = fromBus[line];
    const to = toBus[line];
    const shift = ((element.phaseShift ?? 0) * Math.PI) / 180;
    if (element.kind === 'dc') topology.links.push(line);
    else if (element.reactance) topology.edges.push({ line, from, to, susceptance: 1 / element.reactance, shift });
    else if (ties.join(from, to, shift)) {
      // No reactance is exactly +x and −x in series, which the factorisation takes like any other lines.
      const susceptance = (tieSusceptance ??= 1.37 / typicalSize(lines.map(({ reactance }) => reactance ?? 0)));
      const middle = topology.nodeCount++;
      topology.edges.push({ line, from, to: middle, susceptance, shift });
      topology.edges.push({ line: -1, from: middle, to, susceptance: -susceptance, shift: 0 });
    } else if (Math.abs(ties.offset(from) - ties.offset(to) - shift) < 1e-12) {
      // It closes a loop without reactance, so no law fixes its flow: the operator may choose it.
      topology.links.push(line);
    } else {
      throw new InputError(
        `Line ${quote(element.id)} closes a loop without reactance whose phase shifts do not add up to 0. Give it a reactance.`,
      );
    }
  });
  return topology;
}

function susceptanceMatrix(edges: Edge[], rowOf: Int32Array, size: number): SymmetricMatrix {
  const diagonal = new Float64Array(size);
  const columns: number[][] = [];
  const values: number[][] = [];
  for (let row = 0; row < size; row++) {
    columns.push([]);
    values.push([]);
  }
  const add = (row: number, column: number, susceptance: number) => {
    if (row < 0) return;
    diagonal[row] += susceptance;
    if (column < 0) return;
    const at = columns[row].indexOf(column);
    if (at >= 0) values[row][at] -= susceptance;
    else {
      columns[row].push(column);
      values[row].push(-susceptance);
    }
  };
  for (let edge = 0; edge < edges.length; edge++) {
    const { from, to, susceptance } = edges[edge];
    add(rowOf[from], rowOf[to], susceptance);
    add(rowOf[to], rowOf[from], susceptance);
  }
  return { diagonal, columns, values };
}

/**
 * The AC network as a linear map from injections at nodes to flows on branches. Nodes are the buses and a few helpers,
 * in the order of the factorisation; each island's reference node comes last. Powers are in units of `megawatts`.
 */
export class Grid {
  readonly nodeCount: number;
  readonly islandCount: number;
  readonly branchCount: number;
  /** By the bus's index in the scenario. */
  readonly nodeOfBus: Int32Array;
  readonly islandOf: Int32Array;
  /** Lines whose flow the operator chooses, by index in the scenario. */
  readonly links: readonly number[];
  /** By line: the indices of the buses at its ends. */
  readonly fromBus: Int32Array;
  readonly toBus: Int32Array;
  /** By branch: its line's index in the scenario, or −1 for a helper. */
  readonly lineOf: Int32Array;
  /** By line: its branch, or −1 if it has none. */
  readonly branchOfLine: Int32Array;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly susceptance: Float64Array;
  /** flow = susceptance · (angle at from − angle at to) − shiftFlow. */
  readonly shiftFlow: Float64Array;
  readonly minFlow: Float64Array;
  readonly maxFlow: Float64Array;
  private readonly factor: SparseLdl;
  private readonly busIndex = new Map<string, number>();

  constructor(scenario: Snapshot, megawatts: number, poll?: () => void) {
    const { buses, lines } = scenario;
    for (let bus = 0; bus < buses.length; bus++) this.busIndex.set(buses[bus].id, bus);
    this.fromBus = new Int32Array(lines.length);
    this.toBus = new Int32Array(lines.length);
    for (let line = 0; line < lines.length; line++) {
      this.fromBus[line] = this.indexOf(lines[line].from);
      this.toBus[line] = this.indexOf(lines[line].to);
    }
    const { nodeCount, edges, links } = topologyOf(scenario, this);
    const { islandOf, references } = Components.islands(nodeCount, edges, scenario.buses.length);
    const unknowns = nodeCount - references.length;
    let rows = 0;
    const rowOf = islandOf.map((island, node) => (references[island] === node ? -1 : rows++));
    this.factor = new SparseLdl(susceptanceMatrix(edges, rowOf, unknowns), poll);
    if (this.factor.singularRows.length > 0) {
      const node = rowOf.indexOf(this.factor.singularRows[0]);
      const near = edges.filter(({ line, from, to }) => line >= 0 && (from === node || to === node));
      const names = near.map(({ line }) => quote(scenario.lines[line].id)).join(', ');
      throw new InputError(`The reactances around lines ${names} cancel out, so no law fixes their flows. Change one.`);
    }
    const placeOf = rowOf.map((row, node) => (row < 0 ? unknowns + islandOf[node] : this.factor.positionOf[row]));

    this.nodeCount = nodeCount;
    this.islandCount = references.length;
    this.links = links;
    this.nodeOfBus = placeOf.subarray(0, scenario.buses.length);
    this.islandOf = new Int32Array(nodeCount);
    islandOf.forEach((island, node) => (this.islandOf[placeOf[node]] = island));

    const count = (this.branchCount = edges.length);
    [this.lineOf, this.from, this.to] = [0, 1, 2].map(() => new Int32Array(count));
    [this.susceptance, this.shiftFlow, this.minFlow, this.maxFlow] = [0, 1, 2, 3].map(() => new Float64Array(count));
    this.branchOfLine = new Int32Array(scenario.lines.length).fill(-1);
    const base = (scenario.baseMva ?? DEFAULT_BASE_MVA) / megawatts;
    edges.forEach(({ line, from, to, susceptance, shift }, branch) => {
      const limits = line < 0 ? { minFlow: -Infinity, maxFlow: Infinity } : flowLimits(scenario.lines[line]);
      this.lineOf[branch] = line;
      if (line >= 0) this.branchOfLine[line] = branch;
      this.from[branch] = placeOf[from];
      this.to[branch] = placeOf[to];
      this.susceptance[branch] = susceptance;
      this.shiftFlow[branch] = base * susceptance * shift;
      this.minFlow[branch] = limits.minFlow / megawatts;
      this.maxFlow[branch] = limits.maxFlow / megawatts;
    });
  }

  /** The bus's index in the scenario. */
  indexOf(busId: string): number {
    return this.busIndex.get(busId) ?? -1;
  }

  nodeOf(busId: string): number {
    return this.nodeOfBus[this.indexOf(busId)];
  }

  /** Each island has one node whose angle is 0. */
  isReference(node: number): boolean {
    return node >= this.nodeCount - this.islandCount;
  }

  /** Two values at each node, interleaved, and a last pair for what is connected nowhere. */
  createPair(): Float64Array {
    return new Float64Array(2 * this.nodeCount + 2);
  }

  /** Turns two sets of injections into angles, in place. Each island's reference node takes up its imbalance. */
  solve(pair: Float64Array): void {
    pair.fill(0, 2 * (this.nodeCount - this.islandCount));
    this.factor.solve(pair);
  }

  /** The flow that one side of a pair of angles causes, phase shifts aside. */
  flow(angles: Float64Array, branch: number, side: 0 | 1): number {
    return this.susceptance[branch] * (angles[2 * this.from[branch] + side] - angles[2 * this.to[branch] + side]);
  }

  /** The transpose of `flow`: after `solve`, each node gains `weight` times its PTDF on the branch. */
  weigh(pair: Float64Array, branch: number, side: 0 | 1, weight: number): void {
    pair[2 * this.from[branch] + side] += this.susceptance[branch] * weight;
    pair[2 * this.to[branch] + side] -= this.susceptance[branch] * weight;
  }

  /** Every branch's flow, phase shifts included, for an injection at each node. `pair` is left with the angles. */
  flows(injection: Float64Array, pair = this.createPair()): Float64Array {
    for (let node = 0; node < this.nodeCount; node++) pair[2 * node] = injection[node];
    const { shiftFlow, from, to, branchCount } = this;
    for (let branch = 0; branch < branchCount; branch++) {
      if (shiftFlow[branch] === 0) continue;
      pair[2 * from[branch]] += shiftFlow[branch];
      pair[2 * to[branch]] -= shiftFlow[branch];
    }
    this.solve(pair);
    const flows = new Float64Array(branchCount);
    for (let branch = 0; branch < branchCount; branch++) flows[branch] = this.flow(pair, branch, 0) - shiftFlow[branch];
    return flows;
  }
}
