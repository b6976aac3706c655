import {
  closestMatch,
  InputError,
  isInService,
  plantLabels,
  plantsOf,
  quote,
  type Bid,
  type Generator,
} from '@stackelgrid/model';

const bidOf = ({ bid, costIntercept }: Generator) => bid ?? costIntercept;

/**
 * The generators' bids that `--bid` stands for. A step's id sets that step. A plant's label sets its first step, and
 * moves the others by as much, so that the offer keeps its shape; they stay if any of them is given a bid of its own.
 */
export function resolveBids(generators: readonly Generator[], given: readonly Bid[]): Bid[] {
  const labels = plantLabels(generators);
  const plants = new Map<string | undefined, Generator[]>();
  for (const { first, steps } of plantsOf(generators)) {
    const running = steps.map((step) => generators[step]).filter(isInService);
    if (running.length > 0) plants.set(labels.get(first.id), running);
  }
  const ids = new Set(generators.filter(isInService).map(({ id }) => id));
  const named = new Set(given.map(({ generatorId }) => generatorId));
  return given.flatMap(({ generatorId: name, bid }) => {
    const plant = plants.get(name);
    if (!plant) {
      if (ids.has(name)) return { generatorId: name, bid };
      const meant = closestMatch(
        name,
        [...new Set([...labels.values(), ...ids])].filter((id) => id !== name),
      );
      const remedy = meant ? `Did you mean ${quote(meant)}?` : 'Name one by its id.';
      throw new InputError(`--bid: there is no generator ${quote(name)} in service. ${remedy}`);
    }
    const [first, ...others] = plant;
    if (first.id !== name && named.has(first.id)) {
      throw new InputError(`--bid: ${quote(name)} and ${quote(first.id)} both set the same step. Give one of them.`);
    }
    const moved = others.some(({ id }) => named.has(id)) ? [] : others;
    return [
      { generatorId: first.id, bid },
      ...moved.map((step) => ({ generatorId: step.id, bid: bid + (bidOf(step) - bidOf(first)) })),
    ];
  });
}
