import { strategicGenerators, type Scenario, type StrategicGenerator } from '@stackelgrid/model';
import { ClearingProgram, type Decision, type Term } from './clearing.ts';

/** `Σ coefficient·x + Σ coefficient·x²`. */
export interface Polynomial {
  linear: Term[];
  squares: Term[];
}

export interface Variable {
  name: string;
  low: number;
  high: number;
}

export interface Constraint extends Polynomial {
  name: string;
  relation: '=' | '<=' | '>=';
  constant: number;
}

/** Two non-negative variables, of which at least one is zero. */
export interface Pair {
  name: string;
  slack: string;
  multiplier: string;
}

/**
 * A firm's best bids, with the clearing replaced by its KKT conditions: the one description from which each model
 * file is written. For a decision `x` in the clearing's equations `A·x = b` with multipliers `y`,
 *
 *     offer + slope·x + up − down = Aᵀy        up ⊥ high − x        down ⊥ x − low
 *
 * Multiplying by `x` and summing shows that the firm's revenue is `b·y − Σ others' payments`, where a payment is
 * `offer·x + slope·x² + up·high − down·low`. So the profit is concave, with no product of two variables.
 */
export class LeaderMpcc {
  readonly variables: Variable[] = [];
  readonly constraints: Constraint[] = [];
  readonly pairs: Pair[] = [];
  /** To be maximised. */
  readonly profit: Polynomial & { constant: number } = { linear: [], squares: [], constant: 0 };
  /** The ids that names could not carry, after the place that stands for them. */
  readonly legend: ReadonlyMap<string, string>;
  /** All payments less `b·y`, which strong duality makes zero. */
  readonly #dualityGap: Polynomial = { linear: [], squares: [] };
  readonly #dualTerms = new Map<string, Term[]>();

  constructor(scenario: Scenario, firm: string, strongDuality: boolean) {
    const own = strategicGenerators(scenario, firm);
    const program = new ClearingProgram(scenario);
    this.legend = program.suffixes.legend;
    this.#addEquations(program);
    const rivals = new Set(program.decisions);
    for (const unit of own) {
      const output = program.outputs.get(unit.generator.id);
      if (output && rivals.delete(output.decision)) this.#addOwn(unit, output.decision, output.suffix, strongDuality);
    }
    for (const decision of rivals) this.#addOther(decision);
    if (strongDuality) this.#constrain('strong_duality', this.#dualityGap.linear, '<=', 0, this.#dualityGap.squares);
  }

  #variable(name: string, low = -Infinity, high = Infinity): string {
    this.variables.push({ name, low, high });
    return name;
  }

  #constrain(name: string, linear: Term[], relation: Constraint['relation'], constant: number, squares: Term[] = []) {
    this.constraints.push({ name, linear, squares, relation, constant });
  }

  #addEquations({ equations, decisions }: ClearingProgram): void {
    for (const { name } of decisions) this.#dualTerms.set(name, []);
    for (const { name, dual, terms, constant } of equations) {
      if (terms.length === 0 && constant === 0) continue;
      this.#variable(dual);
      this.#constrain(name, terms, '=', constant);
      for (const [coefficient, decision] of terms) this.#dualTerms.get(decision)?.push([-coefficient, dual]);
      this.profit.linear.push([constant, dual]);
      this.#dualityGap.linear.push([-constant, dual]);
    }
  }

  /** Adds the multiplier of `sign·x ≤ sign·limit`, and the pair that lets it be positive only at the limit. */
  #addLimit({ name }: Decision, sign: 1 | -1, limit: number): string {
    const side = sign > 0 ? 'up' : 'down';
    const multiplier = this.#variable(`${side}_${name}`, 0);
    const slack = sign < 0 && limit === 0 ? name : this.#variable(`room_${side}_${name}`, 0);
    if (slack !== name)
      this.#constrain(
        `limit_${side}_${name}`,
        [
          [1, name],
          [sign, slack],
        ],
        '=',
        limit,
      );
    this.pairs.push({ name: `pair_${side}_${name}`, slack, multiplier });
    return multiplier;
  }

  /** Adds a decision and its optimality conditions. Gives `up·high − down·low`. */
  #addDecision(decision: Decision, bid?: string): Term[] {
    const { name, low, high, offer, slope } = decision;
    this.#variable(name, low, high);
    const limits: { sign: number; limit: number; multiplier: string }[] = [];
    // A fixed decision is at both limits, so one multiplier of either sign serves.
    if (low === high) limits.push({ sign: 1, limit: high, multiplier: this.#variable(`up_${name}`) });
    else {
      if (high < Infinity) limits.push({ sign: 1, limit: high, multiplier: this.#addLimit(decision, 1, high) });
      if (low > -Infinity) limits.push({ sign: -1, limit: low, multiplier: this.#addLimit(decision, -1, low) });
    }
    const marginal: Term[] = [[slope, name], ...limits.map(({ sign, multiplier }): Term => [sign, multiplier])];
    if (bid) marginal.unshift([1, bid]);
    this.#constrain(`optimal_${name}`, marginal.concat(this.#dualTerms.get(name) ?? []), '=', bid ? 0 : -offer);
    return limits.map(({ sign, limit, multiplier }) => [sign * limit, multiplier]);
  }

  #addOther(decision: Decision): void {
    const { name, offer, slope } = decision;
    const payment: Term[] = [[offer, name], ...this.#addDecision(decision)];
    this.profit.linear.push(...payment.map(([coefficient, variable]): Term => [-coefficient, variable]));
    this.profit.squares.push([-slope, name]);
    this.#dualityGap.linear.push(...payment);
    this.#dualityGap.squares.push([slope, name]);
  }

  #addOwn({ generator, minBid, maxBid }: StrategicGenerator, output: Decision, suffix: string, envelope: boolean) {
    const { name, low, high, slope } = output;
    const bid = this.#variable(`bid${suffix}`, minBid, maxBid);
    const limitTerms = this.#addDecision(output, bid);
    this.profit.linear.push([-generator.costIntercept, name]);
    this.profit.squares.push([-slope / 2, name]);
    this.profit.constant -= generator.fixedCost ?? 0;
    if (!envelope) return;
    // `asked` stands for bid·output, bounded below by its McCormick envelope.
    const asked = this.#variable(`asked${suffix}`);
    for (const [side, price, level] of [
      ['low', minBid, low],
      ['high', maxBid, high],
    ] as const) {
      if (!Number.isFinite(level)) continue;
      this.#constrain(
        `mccormick_${side}${suffix}`,
        [
          [1, asked],
          [-price, name],
          [-level, bid],
        ],
        '>=',
        -price * level,
      );
    }
    this.#dualityGap.linear.push([1, asked], ...limitTerms);
    this.#dualityGap.squares.push([slope, name]);
  }
}
