import { seededRandom } from '@stackelgrid/market/algebra';
import { FORMAT, parseScenario } from '@stackelgrid/model';

/**
 * A small market with firms A and B that mixes what trips solvers: flat and sloped costs, fixed and elastic demand,
 * price caps, must-run and identical units, negative prices, one-way, DC and zero-reactance lines, phase shifts,
 * islands and bid limits that bind. With `round`, figures are coarse, so that ties and kinks coincide. Some of these
 * markets are infeasible.
 */
export function randomMarket(
  seed,
  { buses: mostBuses = 4, generators: mostGenerators = 4, demands: mostDemands = 2, round = seed % 3 === 0 } = {},
) {
  const random = seededRandom(seed * 7919 + 1);
  const chance = (probability) => random() < probability;
  const count = (least, most) => least + Math.floor(random() * (most - least + 1));
  const amount = (least, most, grain) => {
    const value = least + random() * (most - least);
    return round ? Math.round(value / grain) * grain + 0 : value;
  };
  const buses = Array.from({ length: count(Math.ceil(mostBuses / 4), mostBuses) }, (_, index) => ({ id: `N${index}` }));
  const anyBus = () => buses[count(0, buses.length - 1)].id;
  const [flatShare, fixedShare, oneWayShare] = [
    [0, 0.5, 1],
    [0, 0.5, 1],
    [0, 0, 0.15, 0.8],
  ].map((shares) => shares[count(0, shares.length - 1)]);

  const lines = [];
  const connect = (from, to) => {
    if (from === to) return;
    const line = { id: `L${lines.length}`, from, to, reactance: amount(0.05, 0.3, 0.1) };
    if (chance(0.7)) line.maxFlow = amount(10, 80, 10);
    if (chance(oneWayShare)) line.minFlow = 0;
    if (chance(0.1)) line.kind = 'dc';
    else if (chance(0.05)) line.reactance = 0;
    else if (chance(0.03)) line.reactance = -0.013;
    else if (chance(0.08)) line.phaseShift = amount(-2, 2, 1);
    lines.push(line);
  };
  buses.forEach(
    ({ id }, index) =>
      index > 0 && !chance(0.3 / buses.length) && connect(buses[count(Math.max(0, index - 6), index - 1)].id, id),
  );
  for (let extra = count(0, Math.ceil(buses.length / 2)); extra > 0; extra--) connect(anyBus(), anyBus());

  const generators = [];
  for (let index = 0, total = count(Math.max(2, mostGenerators >> 1), mostGenerators); index < total; index++) {
    const unit = {
      bus: anyBus(),
      maxOutput: chance(0.05) ? null : amount(20, 120, 20),
      costIntercept: amount(chance(0.1) ? -20 : 5, 50, 10),
    };
    if (!chance(flatShare)) unit.costSlope = amount(0.05, 0.6, 0.1);
    if (chance(0.12)) unit.minOutput = amount(-15, 14, 10);
    if (chance(0.1)) unit.fixedCost = amount(0, 50, 10);
    unit.minBid = chance(0.2) ? amount(0, 30, 10) : Math.min(0, unit.costIntercept);
    unit.maxBid = chance(0.3) ? amount(30, 60, 10) : 150;
    const twin = index > 0 && chance(0.12) ? generators[index - 1] : unit;
    generators.push({ ...twin, id: `G${index}`, firm: index === 0 || (index > 1 && chance(0.3)) ? 'A' : 'B' });
  }

  const demands = Array.from({ length: count(Math.ceil(mostDemands / 2), mostDemands) }, (_, index) => {
    const place = { id: `D${index}`, bus: anyBus() };
    if (chance(fixedShare)) return { ...place, quantity: amount(chance(0.1) ? -20 : 5, 60, 10) };
    const curve = { ...place, priceIntercept: amount(40, 120, 10), priceSlope: amount(0.3, 2, 0.5) };
    if (chance(0.25))
      return { ...curve, maxQuantity: amount(10, 60, 10), priceSlope: chance(0.4) ? 0 : curve.priceSlope };
    return curve;
  });

  return parseScenario({
    format: FORMAT,
    name: `Random market ${seed}`,
    ...(chance(mostBuses > 6 ? 0.8 : 0.4) ? { priceCap: amount(100, 300, 50) } : {}),
    firms: [{ id: 'A' }, { id: 'B' }],
    buses,
    lines,
    generators,
    demands,
  });
}
