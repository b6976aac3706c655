import * as library from '../../apps/cli/src/library/index.ts';

function clear(scenario: library.Scenario) {
  const clearing = library.solve(scenario, { kind: 'clearing' });
  if (clearing.status !== 'optimal') throw new Error(clearing.reason);
  return clearing;
}

/** The figures that the meaning of the scenario's fields fixes, whatever the solver. */
export function answersOf(scenario: library.Scenario) {
  const clearing = clear(scenario);
  return [
    clearing.cost,
    clearing.welfare,
    ...clearing.buses.map(({ price }) => price),
    ...clearing.lines.map(({ flow }) => flow),
  ];
}

/** Where ramps and stores link the periods, prices need not be unique, but these are. */
export function totalsOf(scenario: library.Scenario) {
  const { cost, welfare, plants } = clear(scenario);
  return [cost, welfare, ...plants.map(({ output }) => output)];
}
