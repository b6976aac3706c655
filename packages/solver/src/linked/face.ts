import type { Solution } from '@stackelgrid/market';
import { solveUnlessOutdated } from '../interior/solve.ts';
import type { Poll } from '../sparse/graph.ts';
import { limitOf, objectiveOf } from './convex-form.ts';
import type { Model } from './problem.ts';
import type { Played } from './replay.ts';

/** A smaller slack or multiplier, in the model's own units, counts as 0. */
const NIL = 1e-7;
/** The firm's own multipliers cost it nothing. This much takes them to 0 where a bid can stand in, so that pairs can turn. */
const NUDGE = 1e-6;

export interface FacePoint extends Solution {
  /** If every tie goes the firm's way. */
  profit: number;
  /** A point on the way there, well inside the face. */
  inner?: Float64Array;
}

/** The firm's problem with every pair decided. Each of its points is a true clearing, and the best is a convex program's. */
export class Face {
  readonly model: Model;
  /** By pair: 1 where the limit binds, and 0 where the multiplier is 0. */
  private readonly binds: Uint8Array;

  constructor(model: Model, binds: (pair: number) => boolean) {
    this.model = model;
    this.binds = new Uint8Array(model.form.multiplierOf.length);
    for (const pair of model.form.pairs) this.binds[pair] = Number(binds(pair));
  }

  /** The face that holds a plan's clearings. `values` gives each choice by its variable. */
  static holding(model: Model, { outcomes }: Played, values: ReadonlyMap<number, number>): Face {
    const { clearings, constraints, variables } = model.mpcc;
    const positive = new Set<number | undefined>();
    clearings.forEach(({ columns }, outcome) => {
      const { reducedCosts } = outcomes[outcome].cleared.solution;
      columns.forEach(
        ({ up, down }, column) => reducedCosts[column] !== 0 && positive.add(reducedCosts[column] < 0 ? up : down),
      );
    });
    for (const { stem, terms } of constraints) {
      if (!stem.startsWith('clamp_')) continue;
      const [{ lower, upper }, chosen] = [variables[terms[0][1]], values.get(terms[1][1]) ?? NaN];
      for (const [sign, multiplier] of terms.slice(2))
        if (sign > 0 ? chosen > upper : chosen < lower) positive.add(multiplier);
    }
    return new Face(model, (pair) => positive.has(model.form.multiplierOf[pair]));
  }

  /** The best point; `undefined` if none is found. With `nudged`, the firm's own multipliers are as small as they can be. */
  solve(poll: Poll, nudged = false): FacePoint | undefined {
    const { program, pairs, multiplierOf, profitAt, periodStarts } = this.model.form;
    const [lower, upper, cost] = [program.lower.slice(), program.upper.slice(), program.cost.slice()];
    for (const pair of pairs) {
      if (this.binds[pair]) lower[pair >> 1] = upper[pair >> 1] = limitOf(program, pair);
      else upper[multiplierOf[pair]] = 0;
    }
    for (const { columns } of nudged ? this.model.mpcc.clearings : []) {
      for (const { holding, up, down } of columns) {
        for (const multiplier of holding ? [up, down] : [])
          if (multiplier !== undefined && lower[multiplier] === 0) cost[multiplier] += NUDGE;
      }
    }
    let inner: Float64Array | undefined;
    const keep = (levels: Float64Array) => {
      inner ??= levels;
      return false;
    };
    const found = solveUnlessOutdated(
      { ...program, lower, upper, cost },
      { scales: { level: 1, cost: 1 }, periodStarts, poll, tries: 2 },
      keep,
    );
    return found && found !== 'outdated'
      ? { ...found, inner, profit: profitAt(objectiveOf(program, found.levels)) }
      : undefined;
  }

  /** The face across each border that the point presses against; `undefined` if there is none. */
  across({ levels, reducedCosts }: Solution): Face | undefined {
    const { multiplierOf } = this.model.form;
    const presses = (pair: number) =>
      this.binds[pair] ? (pair & 1 ? -1 : 1) * reducedCosts[pair >> 1] > NIL : reducedCosts[multiplierOf[pair]] < -NIL;
    const turning = new Set(this.weakPairs(levels).filter(presses));
    return turning.size > 0
      ? new Face(this.model, (pair) => Boolean(this.binds[pair]) !== turning.has(pair))
      : undefined;
  }

  /** The face through the same point in which all pairs that could go either way bind, or none does. */
  withWeakPairs(levels: Float64Array, binding: boolean): Face {
    const weak = new Set(this.weakPairs(levels));
    return new Face(this.model, (pair) => (weak.has(pair) ? binding : Boolean(this.binds[pair])));
  }

  private weakPairs(levels: Float64Array): number[] {
    const { program, pairs, multiplierOf } = this.model.form;
    return pairs.filter(
      (pair) => levels[multiplierOf[pair]] < NIL && Math.abs(levels[pair >> 1] - limitOf(program, pair)) < NIL,
    );
  }
}
