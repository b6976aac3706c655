import { seededRandom } from '@stackelgrid/market/algebra';
import { expect, test } from 'vitest';
import { addDualityCut } from '../leader/duality-cut.ts';
import { LeaderProblem } from '../leader/problem.ts';
import { randomMarket } from '../testing/random-market.ts';
import { KktProgram } from './kkt-program.ts';

/** A point from random inputs, under a random split. */
function randomPoint(program, random) {
  const free = Uint8Array.from({ length: program.size }, () => (random() < 0.5 ? 1 : 0));
  for (let variable = 0; variable < program.size; variable++) program.follow(variable, free);
  const input = Float64Array.from({ length: program.size }, () => random() - 0.5);
  const output = new Float64Array(program.size);
  program.sweep(input, output, true);
  const values = input.map((given, variable) => (program.solvesValue[variable] ? output[variable] : given));
  const reducedCosts = input.map((given, variable) => (program.solvesValue[variable] ? given : output[variable]));
  const objective = values.reduce(
    (sum, value, k) => sum + (program.cost[k] + (program.hessian[k] * value) / 2) * value,
    0,
  );
  return { values, reducedCosts, objective };
}

// Every bound of the search rests on this identity, and on nothing else.
test('the reduced costs at one swept point give the objective at any other', () => {
  for (let seed = 0; seed < 60; seed++) {
    const problem = new LeaderProblem(randomMarket(seed, { buses: 12, generators: 8, demands: 5 }), 'A');
    const random = seededRandom(seed);
    const program = new KktProgram(problem.market, problem.own, true);
    if (seed % 2) addDualityCut(program, problem, Float64Array.from(problem.market.units, random));
    for (let branch = 0; branch < problem.market.grid.branchCount; branch += 2) program.watch(branch);
    const [here, there] = [randomPoint(program, random), randomPoint(program, random)];
    const predicted = there.values.reduce((sum, value, k) => {
      const move = value - here.values[k];
      return sum + (here.reducedCosts[k] + (program.hessian[k] * move) / 2) * move;
    }, here.objective);
    expect((predicted - there.objective) / (1 + Math.abs(here.objective) + Math.abs(there.objective))).toBeCloseTo(
      0,
      9,
    );
  }
});
