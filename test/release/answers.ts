import * as library from '../../apps/cli/src/library/index.ts';

/** The figures that the meaning of the scenario's fields fixes, whatever the solver. */
export function answersOf(scenario: library.Scenario) {
  const clearing = library.solve(scenario, { kind: 'clearing' });
  if (clearing.status !== 'optimal') throw new Error(clearing.reason);
  return [
    clearing.cost,
    clearing.welfare,
    ...clearing.buses.map(({ price }) => price),
    ...clearing.lines.map(({ flow }) => flow),
  ];
}
