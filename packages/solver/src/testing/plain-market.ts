// The market as HiGHS is given it, for checks and baselines that share nothing with the solver.
import { flowLimits, isInService } from '@stackelgrid/model';
import loadHighs from 'highs';

export const highs = await loadHighs();

/** Everything that the operator chooses, as `{ lowest, highest, offer, slope, feeds: [[bus, sign]] }`. */
export function choicesOf({ generators, demands, lines, priceCap }) {
  const choices = generators.filter(isInService).map((generator) => ({
    generator,
    lowest: generator.minOutput ?? 0,
    highest: generator.maxOutput ?? Infinity,
    offer: generator.bid ?? generator.costIntercept,
    slope: generator.costSlope ?? 0,
    feeds: [[generator.bus, 1]],
  }));
  for (const { bus, quantity, priceIntercept, priceSlope, maxQuantity = Infinity } of demands) {
    if (quantity === undefined)
      choices.push({ lowest: 0, highest: maxQuantity, offer: -priceIntercept, slope: priceSlope, feeds: [[bus, -1]] });
    else if (priceCap !== undefined && quantity > 0)
      choices.push({ lowest: 0, highest: quantity, offer: priceCap, slope: 0, feeds: [[bus, 1]] });
  }
  for (const line of lines.filter(isInService)) {
    const { minFlow, maxFlow } = flowLimits(line);
    choices.push({
      line,
      lowest: minFlow,
      highest: maxFlow,
      offer: 0,
      slope: 0,
      feeds: [
        [line.from, -1],
        [line.to, 1],
      ],
    });
  }
  return choices;
}

/** Fixed demand, by bus id. */
export function loadsOf({ buses, demands }) {
  const loads = new Map(buses.map(({ id }) => [id, 0]));
  for (const { bus, quantity = 0 } of demands) loads.set(bus, loads.get(bus) + quantity);
  return loads;
}

export const obeysAngles = ({ line }) => line !== undefined && line.kind !== 'dc';
/** In MW times per unit, as the angles are. */
export const shiftOf = ({ baseMva = 100 }, { phaseShift = 0 }) => (baseMva * phaseShift * Math.PI) / 180;
