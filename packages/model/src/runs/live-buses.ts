import type { ClearedMarket, Timeline } from '../results/index.ts';
import type { Scenario } from '../scenario.ts';

/** Fewer MW than this are shown as 0.00. */
const NEGLIGIBLE = 0.005;

type Figures = Pick<ClearedMarket, 'buses' | 'lines' | 'generators' | 'demands' | 'storage' | 'timelines'>;
type Course = Pick<Timeline, 'buses' | 'lines' | 'generators' | 'demands' | 'storage'>;

/** Each outcome's figures by period. Without timelines, the clearing's own figures are those of a single period. */
function coursesOf({ timelines, buses, lines, generators, demands, storage }: Figures): Course[] {
  return (
    timelines ?? [
      {
        buses: buses.map(({ id, price }) => ({ id, price: [price] })),
        lines: lines.map(({ id, flow }) => ({ id, flow: [flow], shadowPrice: [] })),
        generators: generators.map(({ id, output }) => ({ id, output: [output] })),
        demands: demands.map(({ id, quantity }) => ({ id, quantity: [quantity], shed: [] })),
        storage: storage.map(({ id, charge, discharge }) => ({
          id,
          charge: [charge],
          discharge: [discharge],
          energy: [],
        })),
      },
    ]
  );
}

/** The MW of everything that meets at each bus, by period. */
function powerByBus({ lines, generators, demands, storage = [] }: Scenario, course: Course): Map<string, number[][]> {
  const power = new Map(course.buses.map(({ id }) => [id, [] as number[][]]));
  lines.forEach(({ from, to }, index) => [from, to].forEach((bus) => power.get(bus)?.push(course.lines[index].flow)));
  generators.forEach(({ bus }, index) => power.get(bus)?.push(course.generators[index].output));
  demands.forEach(({ bus }, index) => power.get(bus)?.push(course.demands[index].quantity));
  storage.forEach(({ bus }, index) =>
    power.get(bus)?.push(course.storage[index].charge, course.storage[index].discharge),
  );
  return power;
}

/** Visits each price at a bus that power passes through in that period and outcome. */
function eachLivePrice(scenario: Scenario, clearing: Figures, visit: (bus: string, price: number) => void): void {
  for (const course of coursesOf(clearing)) {
    const power = powerByBus(scenario, course);
    for (const { id, price } of course.buses) {
      const meeting = power.get(id) ?? [];
      price.forEach((value, period) => {
        if (meeting.some((megawatts) => Math.abs(megawatts[period]) >= NEGLIGIBLE)) visit(id, value);
      });
    }
  }
}

/** The buses that power ever passes through. Nobody pays the price at the others, and it is often not unique. */
export function liveBuses(scenario: Scenario, clearing: Figures): Set<string> {
  const live = new Set<string>();
  eachLivePrice(scenario, clearing, (bus) => live.add(bus));
  return live;
}

/** The range of the prices at the buses that power passes through, over all timelines; `null` if there is no such bus. */
export function priceRange(scenario: Scenario, clearing: Figures) {
  let [lowest, highest] = [Infinity, -Infinity];
  eachLivePrice(scenario, clearing, (_, price) => {
    lowest = Math.min(lowest, price);
    highest = Math.max(highest, price);
  });
  return lowest > highest ? { lowestPrice: null, highestPrice: null } : { lowestPrice: lowest, highestPrice: highest };
}
