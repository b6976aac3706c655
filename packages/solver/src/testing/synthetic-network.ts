import { seededRandom } from '@stackelgrid/market/algebra';
import { FORMAT, parseScenario } from '@stackelgrid/model';
import { clearMarket } from '../clearing/clear.ts';

const PRICE = 35;

/** A sparse lattice: every row is connected, and rungs join neighbouring rows here and there. */
function latticeLines(size, random) {
  const width = Math.ceil(Math.sqrt(size));
  const lines = [];
  const connect = (from, to) =>
    lines.push({ id: `L${lines.length}`, from: `N${from}`, to: `N${to}`, reactance: 0.02 + 0.2 * random() });
  for (let bus = 1; bus < size; bus++) {
    if (bus % width > 0) connect(bus - 1, bus);
    if (bus >= width && (bus % width === 0 || random() < 0.45)) connect(bus - width, bus);
  }
  return lines;
}

/**
 * A feasible network in the proportions of real ones, where firm A owns up to 20 units. `elastic` has demand curves and
 * sloped costs; otherwise demand is fixed and costs are flat. Lines are rated for a dispatch that ignores cost.
 */
export function syntheticNetwork(size, { elastic, seed = 1 }) {
  const random = seededRandom(seed * 104729 + size);
  const buses = Array.from({ length: size }, (_, index) => ({ id: `N${index}` }));
  const lines = latticeLines(size, random);
  const loads = buses
    .filter(() => random() < 0.6)
    .map(({ id }) => ({ id: `D${id}`, bus: id, quantity: 10 + 70 * random() }));
  const count = Math.ceil(size / 5);
  const capacity = (1.6 * loads.reduce((sum, { quantity }) => sum + quantity, 0)) / count;
  const generators = Array.from({ length: count }, (_, index) => {
    const maxOutput = capacity * (0.4 + 1.2 * random());
    const costIntercept = 10 + 35 * random();
    const firm = index < Math.min(20, count / 4) ? 'A' : 'B';
    const costSlope = elastic ? (0.25 * costIntercept) / maxOutput : 0;
    return {
      id: `G${index}`,
      bus: buses[Math.floor(random() * size)].id,
      firm,
      maxOutput,
      costIntercept,
      costSlope,
      maxBid: 3 * PRICE,
    };
  });
  const base = { format: FORMAT, name: `Synthetic ${size}`, firms: [{ id: 'A' }, { id: 'B' }], buses, lines };
  const shared = generators.map((generator) => ({
    ...generator,
    costIntercept: 0,
    costSlope: PRICE / generator.maxOutput,
  }));
  const { lines: flows } = clearMarket(parseScenario({ ...base, generators: shared, demands: loads }));
  const curve = ({ id, bus, quantity }) => ({ id, bus, priceIntercept: 3 * PRICE, priceSlope: (2 * PRICE) / quantity });
  return parseScenario({
    ...base,
    lines: lines.map((line, index) => ({
      ...line,
      maxFlow: Math.abs(flows[index].flow) * 1.2 + capacity * (0.2 + 3 * random()),
    })),
    generators,
    demands: elastic ? loads.map(curve) : loads,
  });
}
