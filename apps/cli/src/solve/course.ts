import { horizonOf, type Scenario, type Timeline } from '@stackelgrid/model';

/** Fewer MW than this are shown as 0.00. */
const NEGLIGIBLE = 0.005;

/** What happens in some periods of some outcomes. Energy is in MWh, and money in $. */
export interface Span {
  hours: number;
  served: number;
  shed: number;
  payment: number;
  /** What stores give, less what they take. */
  discharged: number;
  /** Over the buses that power passes through: nobody pays the others' prices. Infinite if there is none. */
  lowestPrice: number;
  highestPrice: number;
}

/** One outcome's span for each period. */
export function courseOf(scenario: Scenario, timeline: Timeline): Span[] {
  const indices = new Map(scenario.buses.map(({ id }, index) => [id, index]));
  const indexOf = (bus: string) => indices.get(bus) ?? -1;
  const demands = scenario.demands.map(({ bus }, index) => ({ bus: indexOf(bus), ...timeline.demands[index] }));
  const stores = (scenario.storage ?? []).map(({ bus }, index) => ({ bus: indexOf(bus), ...timeline.storage[index] }));
  const powers: (readonly [bus: number, megawatts: number[]])[] = [
    ...demands.map(({ bus, quantity }) => [bus, quantity] as const),
    ...scenario.generators.map(({ bus }, index) => [indexOf(bus), timeline.generators[index].output] as const),
    ...stores.flatMap(({ bus, charge, discharge }) => [[bus, charge] as const, [bus, discharge] as const]),
    ...scenario.lines.flatMap(({ from, to }, index) =>
      [from, to].map((bus) => [indexOf(bus), timeline.lines[index].flow] as const),
    ),
  ];
  return horizonOf(scenario).periods.map(({ hours }, period) => {
    const priceAt = (bus: number) => timeline.buses[bus].price[period];
    const energy = <Item>(items: Item[], read: (item: Item) => number) =>
      hours * items.reduce((sum, item) => sum + read(item), 0);
    let [lowestPrice, highestPrice] = [Infinity, -Infinity];
    for (const [bus, megawatts] of powers) {
      if (Math.abs(megawatts[period]) < NEGLIGIBLE) continue;
      lowestPrice = Math.min(lowestPrice, priceAt(bus));
      highestPrice = Math.max(highestPrice, priceAt(bus));
    }
    return {
      hours,
      served: energy(demands, ({ quantity }) => quantity[period]),
      shed: energy(demands, ({ shed }) => shed[period]),
      payment: energy(demands, ({ bus, quantity }) => quantity[period] * priceAt(bus)),
      discharged: energy(stores, ({ charge, discharge }) => discharge[period] - charge[period]),
      lowestPrice,
      highestPrice,
    };
  });
}

/** The sum of successive spans; with `weights`, the expectation of alternative ones. */
export function joinSpans(spans: readonly Span[], weights?: readonly number[]): Span {
  const sum = (field: keyof Span) =>
    spans.reduce((total, span, index) => total + (weights?.[index] ?? 1) * span[field], 0);
  return {
    hours: sum('hours'),
    served: sum('served'),
    shed: sum('shed'),
    payment: sum('payment'),
    discharged: sum('discharged'),
    lowestPrice: spans.reduce((least, { lowestPrice }) => Math.min(least, lowestPrice), Infinity),
    highestPrice: spans.reduce((most, { highestPrice }) => Math.max(most, highestPrice), -Infinity),
  };
}

/** What consumers pay for each MWh; `null` where nobody is served. */
export function meanPriceOf({ hours, served, payment }: Span): number | null {
  return served / hours < NEGLIGIBLE ? null : payment / served;
}
