import { seededRandom } from '@stackelgrid/market/algebra';
import { FORMAT, parseScenario } from '@stackelgrid/model';

/** A full square mesh with a generator and a load at every bus, and lines so thin that most of a tree of them binds. */
export function congestedMesh(side) {
  const random = seededRandom(side);
  const buses = Array.from({ length: side * side }, (_, bus) => ({ id: `N${bus}` }));
  const lines = buses
    .flatMap((_, bus) => [...(bus % side > 0 ? [[bus - 1, bus]] : []), ...(bus >= side ? [[bus - side, bus]] : [])])
    .map(([from, to], k) => ({
      id: `L${k}`,
      from: `N${from}`,
      to: `N${to}`,
      reactance: 0.05 + 0.2 * random(),
      maxFlow: 5 + 10 * random(),
    }));
  return parseScenario({
    format: FORMAT,
    name: `Congested mesh of ${side * side} buses`,
    firms: [],
    buses,
    lines,
    generators: buses.map(({ id }) => ({ id: `G${id}`, bus: id, maxOutput: 100, costIntercept: 10 + 40 * random() })),
    demands: buses.map(({ id }) => ({ id: `D${id}`, bus: id, quantity: 20 + 30 * random() })),
  });
}

/** A one-hour market over `count` hours of daily load, with a ramp limit on every plant and a store at some of them. */
export function overHours(scenario, count, { stores = 4, ramp = 0.15 } = {}) {
  const random = seededRandom(count);
  const values = Array.from({ length: count }, (_, t) => 0.8 - 0.15 * Math.cos((Math.PI * t) / 12) + 0.05 * random());
  const plants = scenario.generators.filter(({ maxOutput, stepOf }) => maxOutput > 0 && stepOf === undefined);
  const storage = Array.from({ length: stores }, (_, k) => {
    const { bus, maxOutput: power } = plants[Math.floor(random() * plants.length)];
    return {
      id: `S${k}`,
      bus,
      maxCharge: power / 2,
      maxDischarge: power / 2,
      capacity: 2 * power,
      chargeEfficiency: 0.85,
    };
  });
  return parseScenario({
    ...scenario,
    priceCap: scenario.priceCap ?? 3000,
    generators: scenario.generators.map((unit) =>
      plants.includes(unit)
        ? { ...unit, minOutput: 0, rampUp: ramp * unit.maxOutput, rampDown: ramp * unit.maxOutput }
        : unit,
    ),
    demands: scenario.demands.map((demand) => ({ ...demand, quantityProfile: 'load' })),
    storage,
    periods: values.map((_, t) => ({ id: `h${t}` })),
    profiles: [{ id: 'load', values }],
  });
}

/** The scenario's periods and profiles, `times` over. */
export function repeated(scenario, times) {
  const again = (list) => Array.from({ length: times }, () => list).flat();
  const profiles = scenario.profiles.map(({ id, values }) => ({ id, values: again(values) }));
  return { ...scenario, periods: again(scenario.periods).map((period, t) => ({ ...period, id: `t${t}` })), profiles };
}
