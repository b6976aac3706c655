import { quote, type Storage } from '@stackelgrid/model';
import { tidy } from '../importing.ts';
import type { Component } from './component.ts';
import { isGiven, setPointOf } from './dispatch.ts';
import { labelsOf, RELAXED, type PypsaNetwork } from './network.ts';
import { highest, lowest, settled, times, valueAt, valuesOf, type Varying } from './varying.ts';

/** A store's energy as PyPSA has it. Without `initial` it is cyclic. */
interface Reservoir {
  capacity: number;
  initial?: number;
  final?: number;
  inflow: Varying;
}

function initialOf(network: PypsaNetwork, unit: Component, cyclic: string, initial: string): number | undefined {
  const isCyclicInPeriod = network.snapshots.investmentPeriod !== undefined && unit.flag(`${cyclic}_per_period`);
  return unit.flag(cyclic) || isCyclicInPeriod ? undefined : unit.number(initial, 0);
}

function energyFields(network: PypsaNetwork, unit: Component, reservoir: Reservoir) {
  const { periods, storeHours } = network.snapshots;
  if (Number.isNaN(storeHours)) {
    unit.unfit("the snapshots' weightings for stores are no one multiple of those for the objective", 'Make them so.');
  }
  if (storeHours !== 1) {
    const factor = tidy(1 / storeHours);
    network.warnings.add(
      `A period's hours are its objective weighting, so energies were multiplied by ${factor} to act as in PyPSA`,
      quote(unit.name),
    );
  }
  const loss = unit.constant('standing_loss', 0);
  const standingLoss = storeHours === 1 ? loss : 1 - (1 - loss) ** storeHours;
  const capacity = tidy(reservoir.capacity / storeHours);
  let { inflow } = reservoir;
  let levels = {};
  if (reservoir.initial !== undefined) {
    // PyPSA's first snapshot has no standing loss. What the store cannot hold beforehand flows in during that one.
    const [start, kept] = [reservoir.initial / storeHours, (1 - standingLoss) ** periods[0].hours];
    const isHeld = start <= capacity * kept * (1 + 1e-12);
    const excess = isHeld ? 0 : (start - capacity * kept) / periods[0].hours;
    if (!isHeld)
      inflow = settled(periods.map((_, period) => valueAt(reservoir.inflow, period) + (period === 0 ? excess : 0)));
    const initialEnergy = isHeld ? Math.min(capacity, start && tidy(start / kept)) : capacity;
    levels = { initialEnergy, finalEnergy: Math.min(capacity, tidy((reservoir.final ?? 0) / storeHours)) };
  }
  return {
    capacity,
    ...(standingLoss !== 0 && { standingLoss }),
    ...(inflow !== 0 && network.field(unit, 'inflow', inflow)),
    ...levels,
  };
}

function checkFits(network: PypsaNetwork, unit: Component, setPoints: string[]): void {
  if (unit.number('sign', 1) !== 1) unit.unfit('its sign is not 1', 'Give its sizes in MW, with a sign of 1.');
  for (const cost of ['marginal_cost_quadratic', 'marginal_cost_storage']) unit.requireZero(cost);
  for (const attribute of setPoints.filter((name) => isGiven(setPointOf(network, unit, name)))) {
    network.omit(unit, `the ${attribute} of storage`);
  }
}

/** A level that is set for the last snapshot alone is the final energy. */
function finalLevel(network: PypsaNetwork, unit: Component, attribute: string, isCyclic: boolean): number | undefined {
  const levels = setPointOf(network, unit, attribute);
  if (!isGiven(levels)) return undefined;
  const effect = isCyclic ? RELAXED : `Only a level for the last snapshot holds, as the lowest. ${RELAXED}`;
  network.omit(unit, `the ${attribute} of storage`, effect);
  return valuesOf(levels).at(-1) || undefined;
}

function meanOf({ snapshots: { periods } }: PypsaNetwork, value: Varying): number {
  if (typeof value === 'number') return value;
  const total = (weigh: (period: number) => number) =>
    periods.reduce((sum, { hours }, period) => sum + hours * weigh(period), 0);
  return tidy(total((period) => value[period]) / total(() => 1));
}

const COST_DIFFERS = "It acts as a bid, so dispatch and prices are PyPSA's, but the total cost differs.";

export function storageUnitOf(network: PypsaNetwork, unit: Component): Omit<Storage, 'id'> {
  checkFits(network, unit, ['p_set', 'p_dispatch_set', 'p_store_set']);
  const size = network.finite(unit, network.sizeOf(unit, 'p_nom'));
  const [maxCharge, maxDischarge] = [times(unit.varying('p_min_pu', -1), -1), unit.varying('p_max_pu', 1)].map(
    (share, side) => {
      if (typeof share !== 'number')
        network.omit(
          unit,
          `a ${side ? 'p_max_pu' : 'p_min_pu'} of storage that varies`,
          `The widest holds throughout. ${RELAXED}`,
        );
      return tidy(highest(share) * size);
    },
  );
  const [stored, dispatched] = ['efficiency_store', 'efficiency_dispatch'].map((attribute) =>
    unit.constant(attribute, 1),
  );
  if (stored > 1 || dispatched > 1 || dispatched <= 0)
    unit.unfit('an efficiency is not within 0 and 1', 'Give one that is.');
  // Reservoirs often have an efficiency_store of 0 and no pump.
  if (stored <= 0 && maxCharge > 0)
    network.omit(unit, 'charging that stores nothing', 'It cannot waste power, which matters only at prices below 0.');
  const inflow = unit.varying('inflow', 0);
  if (lowest(inflow) < 0) unit.unfit('its inflow is negative', 'Give 0 or more, and a load for what is drawn.');
  if (inflow !== 0) unit.requireZero('spill_cost');
  const cost = unit.varying('marginal_cost', 0);
  if (typeof cost !== 'number') network.omit(unit, 'a marginal_cost of storage that varies', COST_DIFFERS);
  const initial = initialOf(network, unit, 'cyclic_state_of_charge', 'state_of_charge_initial');
  const final = finalLevel(network, unit, 'state_of_charge_set', initial === undefined);
  const capacity = size && network.finite(unit, size * unit.number('max_hours', 1));
  return {
    bus: network.busOf(unit, 'bus'),
    maxCharge: stored > 0 ? maxCharge : 0,
    maxDischarge,
    ...(stored > 0 && stored < 1 && { chargeEfficiency: stored }),
    ...(dispatched < 1 && { dischargeEfficiency: dispatched }),
    ...energyFields(network, unit, { capacity, initial, final, inflow }),
    ...(cost !== 0 && { dischargeCost: meanOf(network, cost) }),
    ...(typeof cost !== 'number' && network.field(unit, 'dischargeBid', cost)),
    ...labelsOf(unit),
  };
}

/** A scenario's store is empty at 0, so a floor that holds throughout is taken off all its levels. */
function reservoirOf(network: PypsaNetwork, store: Component): Reservoir {
  const size = network.finite(store, network.sizeOf(store, 'e_nom'));
  const [low, high] = [times(store.varying('e_min_pu', 0), size), times(store.varying('e_max_pu', 1), size)];
  const initial = initialOf(network, store, 'e_cyclic', 'e_initial');
  const isLossy = store.constant('standing_loss', 0) !== 0;
  const floor = Math.min(lowest(low), initial ?? Infinity, isLossy ? 0 : Infinity);
  if (floor < 0 && isLossy)
    store.unfit('it has a standing loss and may go below 0', 'Set standing_loss or e_min_pu to 0.');
  const floors = network.snapshots.periods.map((_, period) => valueAt(low, period));
  const lastFloor = initial === undefined ? floor : (floors.pop() ?? floor);
  if (typeof high !== 'number' || floors.some((each) => each !== floor)) {
    network.omit(
      store,
      "a store's e_min_pu or e_max_pu, where it varies or the store decays or starts below it",
      `The widest range holds throughout. ${RELAXED}`,
    );
  }
  if (floor !== 0) network.warnings.add("A store's energy is counted from its lowest level", quote(store.name));
  const final = Math.max(lastFloor, finalLevel(network, store, 'e_set', initial === undefined) ?? floor);
  return {
    capacity: highest(high) - floor,
    initial: initial === undefined ? undefined : initial - floor,
    final: final - floor,
    inflow: 0,
  };
}

export function storeOf(network: PypsaNetwork, store: Component): Omit<Storage, 'id'> {
  checkFits(network, store, ['p_set']);
  const reservoir = reservoirOf(network, store);
  const energy = energyFields(network, store, reservoir);
  // A store has no limit of power. This one is out of reach: it would fill twice over in the shortest period.
  const most = Math.max(reservoir.capacity, reservoir.initial ?? 0) / network.snapshots.storeHours;
  const power = tidy((2 * most) / lowest(network.snapshots.periods.map(({ hours }) => hours)));
  // PyPSA charges the cost on the net flow, so it is refunded on charging.
  const cost = store.varying('marginal_cost', 0);
  const isCyclic = reservoir.initial === undefined;
  const cancels = typeof cost === 'number' && isCyclic && !energy.standingLoss;
  if (cost !== 0 && !cancels)
    network.omit(store, "the refund of a store's marginal_cost when it charges", COST_DIFFERS);
  const prices = cost !== 0 &&
    !cancels && {
      ...(!isCyclic && { dischargeCost: meanOf(network, cost) }),
      ...network.field(store, 'dischargeBid', cost),
      ...network.field(store, 'chargeBid', cost),
    };
  return {
    bus: network.busOf(store, 'bus'),
    maxCharge: power,
    maxDischarge: power,
    ...energy,
    ...prices,
    ...labelsOf(store),
  };
}
