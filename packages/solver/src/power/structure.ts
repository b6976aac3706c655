import { Components } from '@stackelgrid/market';
import { isInService, plantsOf, type ClearedMarket, type Generator, type Scenario } from '@stackelgrid/model';

/** Outputs that add up to less than this are rounding. */
const NOTHING = 1e-7;

export function capacityOf(generator: Generator): number {
  return isInService(generator) ? Math.max(0, generator.maxOutput ?? Infinity) : 0;
}

function add<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}

const sum = (amounts: Iterable<number>) => [...amounts].reduce((total, amount) => total + amount, 0);

/** Totals and shares of `amounts`, one for each generator. A plant with no firm counts as a firm of its own. */
export function concentration({ generators }: Scenario, amounts: number[]) {
  const [firms, plants] = [new Map<string, number>(), new Map<string, number>()];
  for (const { first, steps } of plantsOf(generators)) {
    const { id, name, firm } = first;
    const amount = sum(steps.map((step) => amounts[step]));
    // Steps without `stepOf` are known by their common name.
    if (firm === undefined) add(plants, name ? `name ${name}` : `id ${id}`, amount);
    else add(firms, firm, amount);
  }
  const total = sum(amounts);
  const measurable = total > NOTHING && total < Infinity;
  const percentages = [...firms.values(), ...plants.values()].map((amount) => (100 * amount) / total);
  return {
    hhi: measurable ? sum(percentages.map((percentage) => percentage ** 2)) : null,
    amountOf: (firm: string) => firms.get(firm) ?? 0,
    shareOf: (firm: string) => (measurable ? (firms.get(firm) ?? 0) / total : null),
  };
}

/** Numbers each bus's island. DC lines join islands here, since supply can cross them. */
function islands({ buses, lines }: Scenario): (bus: string) => number {
  const places = new Map(buses.map(({ id }, place) => [id, place]));
  const placeOf = (bus: string) => places.get(bus) ?? -1;
  const edges = lines.filter(isInService).map(({ from, to }) => ({ from: placeOf(from), to: placeOf(to) }));
  const { islandOf } = Components.islands(buses.length, edges, buses.length);
  return (bus) => islandOf[placeOf(bus)];
}

/** Each firm's least `others' capacity / demand` over the islands where it has capacity; missing where infinite. */
export function residualSupplyIndices(scenario: Scenario, competitive: ClearedMarket): Map<string, number> {
  const islandOf = islands(scenario);
  const demand = new Map<number, number>();
  competitive.demands.forEach(({ quantity, shed }, i) =>
    add(demand, islandOf(scenario.demands[i].bus), quantity + shed),
  );
  const capacities = new Map<number, Map<string | undefined, number>>();
  for (const generator of scenario.generators.filter((unit) => capacityOf(unit) > 0)) {
    const island = islandOf(generator.bus);
    const owners = capacities.get(island) ?? new Map<string | undefined, number>();
    capacities.set(island, owners);
    add(owners, generator.firm, capacityOf(generator));
  }
  const indices = new Map<string, number>();
  for (const [island, owners] of capacities) {
    const wanted = demand.get(island) ?? 0;
    for (const firm of owners.keys()) {
      if (firm === undefined || wanted <= NOTHING) continue;
      const index = sum([...owners].map(([owner, capacity]) => (owner === firm ? 0 : capacity))) / wanted;
      if (index < (indices.get(firm) ?? Infinity)) indices.set(firm, index);
    }
  }
  return indices;
}
