import { isInService } from '../defaults.ts';
import { plantsOf } from '../plants.ts';
import type { ClearedMarket, GeneratorPower, MarketPower } from '../results/index.ts';
import type { Generator } from '../scenario.ts';

/**
 * What people call each plant, by its first step's id. That is the id itself, unless the steps share a name that nothing
 * else has, as those of an imported piecewise cost do.
 */
export function plantLabels(generators: readonly Generator[]): Map<string, string> {
  const ids = new Set(generators.map(({ id }) => id));
  const bearers = new Map<string | undefined, number>();
  for (const { name } of generators) bearers.set(name, (bearers.get(name) ?? 0) + 1);
  return new Map(
    plantsOf(generators).map(({ first: { id, name }, steps }) => {
      const isShared = steps.length > 1 && steps.every((step) => generators[step].name === name);
      return [id, name && isShared && bearers.get(name) === steps.length && !ids.has(name) ? name : id];
    }),
  );
}

/** A plant's steps in service, taken together. */
export interface PlantRow {
  /** Of its first step. */
  id: string;
  label: string;
  name: string | undefined;
  bus: string;
  firm: string | undefined;
  /** Indices among the generators; none if the plant is out of service. */
  steps: number[];
  /** `null`: no limit. */
  capacity: number | null;
  output: number;
  profit: number;
}

export function plantRows(generators: readonly Generator[], clearing: ClearedMarket): PlantRow[] {
  const labels = plantLabels(generators);
  return plantsOf(generators).map(({ first: { id, name, bus, firm }, steps: all }) => {
    const steps = all.filter((step) => isInService(generators[step]));
    const sum = (read: (step: number) => number) => steps.reduce((total, step) => total + read(step), 0);
    const capacity = sum((step) => generators[step].maxOutput ?? Infinity);
    return {
      ...{ id, label: labels.get(id) ?? id, name, bus, firm, steps },
      capacity: Number.isFinite(capacity) ? capacity : null,
      output: sum((step) => clearing.generators[step].output),
      profit: sum((step) => clearing.generators[step].profit),
    };
  });
}

/** What strategic bids do to a plant with these steps. */
export function plantPower(steps: readonly number[], { generators }: MarketPower): Omit<GeneratorPower, 'id'> {
  const indices = steps.flatMap((step) => generators[step].lernerIndex ?? []);
  return {
    withheld: steps.reduce((sum, step) => sum + generators[step].withheld, 0),
    // Its marginal cost is that of the dearest step that sells, whose index is the lowest.
    lernerIndex: indices.length > 0 ? Math.min(...indices) : null,
  };
}
