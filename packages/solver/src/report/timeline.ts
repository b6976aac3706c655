import { listOf, type Scenario, type Timeline } from '@stackelgrid/model';
import { zonePrice, type Figures, type Zoning } from './figures.ts';

/** All figures are 0 until `record` has been called for their period. */
export function emptyTimeline(scenario: Scenario, zoning: Zoning, outcome: string | null, periods: number): Timeline {
  const series = () => Array.from(new Float64Array(periods));
  const limited = ({ id }: { id: string }) => ({ id, flow: series(), shadowPrice: series() });
  return {
    outcome,
    buses: scenario.buses.map(({ id }) => ({ id, price: series() })),
    generators: scenario.generators.map(({ id }) => ({ id, output: series() })),
    storage: listOf(scenario, 'storage').map(({ id }) => ({
      id,
      charge: series(),
      discharge: series(),
      energy: series(),
    })),
    demands: scenario.demands.map(({ id }) => ({ id, quantity: series(), shed: series() })),
    lines: scenario.lines.map(limited),
    interfaces: listOf(scenario, 'interfaces').map(limited),
    zones: zoning.ids.map((id) => ({ id, price: series() })),
  };
}

export function record(timeline: Timeline, period: number, figures: Figures): void {
  function put<Name extends string>(list: Record<Name, number[]>[], name: Name, values: ArrayLike<number>): void {
    // Adding 0 turns −0 into 0, which JSON and people expect.
    for (let element = 0; element < list.length; element++) list[element][name][period] = values[element] + 0;
  }
  put(timeline.buses, 'price', figures.price);
  put(timeline.generators, 'output', figures.output);
  for (const name of ['charge', 'discharge', 'energy'] as const) put(timeline.storage, name, figures[name]);
  for (const name of ['quantity', 'shed'] as const) put(timeline.demands, name, figures[name]);
  put(timeline.lines, 'flow', figures.flow);
  put(timeline.lines, 'shadowPrice', figures.lineShadowPrice);
  put(timeline.interfaces, 'flow', figures.transfer);
  put(timeline.interfaces, 'shadowPrice', figures.interfaceShadowPrice);
  put(
    timeline.zones,
    'price',
    timeline.zones.map((_, zone) => zonePrice(figures, zone)),
  );
}
