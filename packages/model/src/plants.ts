import type { Generator } from './scenario.ts';

/** A generator and the steps that name it in `stepOf`. */
export interface Plant {
  /** The first step, which gives the plant its id, name, bus, firm and ramps. */
  first: Generator;
  /** Indices among the generators: the first step, then the others in the scenario's order. */
  steps: number[];
}

/** The plants of a valid scenario's generators, in the order of their first steps. */
export function plantsOf(generators: readonly Generator[]): Plant[] {
  const plants = new Map<string, Plant>();
  generators.forEach((first, index) => {
    if (first.stepOf === undefined) plants.set(first.id, { first, steps: [index] });
  });
  generators.forEach(({ stepOf }, index) => {
    if (stepOf !== undefined) plants.get(stepOf)?.steps.push(index);
  });
  return [...plants.values()];
}
