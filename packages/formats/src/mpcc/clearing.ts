import { DEFAULT_BASE_MVA, flowLimits, isInService, type Line, type Scenario } from '@stackelgrid/model';
import { islandRoots } from '../islands.ts';

export type Term = [coefficient: number, variable: string];

/** What the operator chooses within [low, high], at the offered cost `offer·x + slope·x²/2`. */
export interface Decision {
  name: string;
  low: number;
  high: number;
  offer: number;
  slope: number;
}

/** `Σ terms = constant`, whose multiplier is named `dual`. */
export interface Equation {
  name: string;
  dual: string;
  terms: Term[];
  constant: number;
}

/** Makes the end of each element's names: `_G8` from a plain id, else its place in its list, as in `output12`. */
class Suffixes {
  /** The ids that could not be used, after what stands for them. */
  readonly legend = new Map<string, string>();

  of(noun: string, id: string, index: number): string {
    if (/^\w{1,40}$/.test(id)) return `_${id}`;
    this.legend.set(`${noun} ${index + 1}`, id);
    return String(index + 1);
  }
}

/** The operator's problem as a convex program in outputs, demands, flows and angles. */
export class ClearingProgram {
  readonly decisions: Decision[] = [];
  readonly equations: Equation[] = [];
  /** Each generator's output and the end of its names, by its id. */
  readonly outputs = new Map<string, { decision: Decision; suffix: string }>();
  readonly suffixes = new Suffixes();
  readonly #balances = new Map<string, Equation>();
  readonly #angles = new Map<string, string>();

  constructor(scenario: Scenario) {
    this.#addBuses(scenario);
    this.#addGenerators(scenario);
    this.#addDemands(scenario);
    scenario.lines.forEach((line, index) => {
      if (isInService(line)) this.#addLine(line, index, scenario.baseMva ?? DEFAULT_BASE_MVA);
    });
  }

  #decide(name: string, low: number, high: number, offer = 0, slope = 0): Decision {
    const decision = { name, low, high, offer, slope };
    this.decisions.push(decision);
    return decision;
  }

  #inject(bus: string, sign: number, { name }: Decision): void {
    this.#balances.get(bus)?.terms.push([sign, name]);
  }

  #addBuses({ buses, lines }: Scenario): void {
    const roots = islandRoots(
      buses,
      lines.filter((line) => isInService(line) && line.kind !== 'dc'),
    );
    buses.forEach(({ id }, index) => {
      const suffix = this.suffixes.of('bus', id, index);
      const balance = { name: `balance${suffix}`, dual: `price${suffix}`, terms: [], constant: 0 };
      this.equations.push(balance);
      this.#balances.set(id, balance);
      // The first bus of each island has the angle 0.
      if (roots.get(id) !== id) this.#angles.set(id, this.#decide(`angle${suffix}`, -Infinity, Infinity).name);
    });
  }

  #addGenerators({ generators }: Scenario): void {
    generators.forEach((generator, index) => {
      if (!isInService(generator)) return;
      const { id, bus, minOutput = 0, maxOutput, costIntercept, bid = costIntercept, costSlope } = generator;
      const suffix = this.suffixes.of('generator', id, index);
      const decision = this.#decide(`output${suffix}`, minOutput, maxOutput ?? Infinity, bid, costSlope);
      this.#inject(bus, 1, decision);
      this.outputs.set(id, { decision, suffix });
    });
  }

  #addDemands({ demands, priceCap }: Scenario): void {
    demands.forEach(({ id, bus, quantity, priceIntercept = 0, priceSlope, maxQuantity = Infinity }, index) => {
      const suffix = this.suffixes.of('demand', id, index);
      if (quantity === undefined) {
        return this.#inject(bus, -1, this.#decide(`demand${suffix}`, 0, maxQuantity, -priceIntercept, priceSlope));
      }
      const balance = this.#balances.get(bus);
      if (balance) balance.constant += quantity;
      if (priceCap !== undefined && quantity > 0)
        this.#inject(bus, 1, this.#decide(`shed${suffix}`, 0, quantity, priceCap));
    });
  }

  /** Angles are in radians times the base power: `reactance·flow = angle(from) − angle(to) − shift`. */
  #addLine(line: Line, index: number, baseMva: number): void {
    const { id, from, to, reactance = 0, phaseShift = 0 } = line;
    const suffix = this.suffixes.of('line', id, index);
    const { minFlow, maxFlow } = flowLimits(line);
    const flow = this.#decide(`flow${suffix}`, minFlow, maxFlow);
    this.#inject(from, -1, flow);
    this.#inject(to, 1, flow);
    if (line.kind === 'dc') return;
    // Divided by the reactance, so that a solver's tolerance on this row is in MW.
    const weight = reactance === 0 ? 1 : 1 / reactance;
    const angle = (bus: string, coefficient: number): Term[] => {
      const name = this.#angles.get(bus);
      return name === undefined ? [] : [[coefficient, name]];
    };
    this.equations.push({
      name: `kirchhoff${suffix}`,
      dual: `loop${suffix}`,
      terms: [...(reactance === 0 ? [] : [[1, flow.name] as Term]), ...angle(from, -weight), ...angle(to, weight)],
      constant: (-weight * baseMva * phaseShift * Math.PI) / 180,
    });
  }
}
