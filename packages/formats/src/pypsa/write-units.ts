import {
  isInService,
  offerOf,
  type Generator,
  type Plant,
  type Scenario,
  type Snapshot,
  type Storage,
} from '@stackelgrid/model';
import { NO_LIMIT } from '../importing.ts';
import { bounded, nominalOf } from './write-lines.ts';
import type { PypsaTables } from './write-tables.ts';

/** One snapshot of the scenario that is being written. */
export interface Moment {
  tables: PypsaTables;
  scenario: Scenario;
  snapshot: Snapshot;
  hours: number;
  isLast: boolean;
}

function rampAttributes({ rampUp, rampDown, initialOutput }: Generator, size: number, hours: number) {
  const share = (rate: number | undefined) => rate && (rate * hours) / size;
  return { ramp_limit_up: share(rampUp), ramp_limit_down: share(rampDown), p_init: initialOutput };
}

/** PyPSA ramps each generator alone, so a plant's steps feed a bus of their own, and a link has the ramps. */
export function addPlant({ tables, scenario, snapshot, hours }: Moment, { first, steps: all }: Plant): void {
  const steps = all.filter((index) => isInService(scenario.generators[index]));
  const hasRamps = (first.rampUp ?? first.rampDown) !== undefined;
  let bus = tables.name('buses', first.bus);
  if (hasRamps && steps.length > 1) {
    const ends = { bus0: tables.add('buses', first.id, 'plant', {}), bus1: bus };
    tables.add('links', first.id, 'ramps', {
      ...ends,
      p_nom: NO_LIMIT,
      p_min_pu: -1,
      ...rampAttributes(first, NO_LIMIT, hours),
    });
    bus = ends.bus0;
  }
  for (const index of steps) {
    const [generator, now] = [scenario.generators[index], snapshot.generators[index]];
    const size = nominalOf(generator.minOutput ?? 0, generator.maxOutput ?? Infinity);
    const isUnpriced = scenario.periods === undefined && generator.costMissing && offerOf(snapshot, now) === 0;
    tables.add('generators', generator.id, '', {
      bus,
      p_nom: size,
      p_min_pu: (now.minOutput ?? 0) / size,
      p_max_pu: bounded(now.maxOutput ?? Infinity) / size,
      // Left empty, so that the folder is read back as one without costs.
      marginal_cost: isUnpriced ? undefined : offerOf(snapshot, now),
      marginal_cost_quadratic: generator.costSlope && generator.costSlope / 2,
      ...(hasRamps && steps.length === 1 && rampAttributes(first, size, hours)),
      carrier: generator.carrier,
      firm: generator.firm,
    });
  }
}

/** A curve is a generator that runs backwards. Under a price cap, a generator at that price stands for shedding. */
export function addDemands({ tables, scenario, snapshot }: Moment): void {
  for (const { id, bus: busId, quantity, priceIntercept, priceSlope = 0, maxQuantity = Infinity } of snapshot.demands) {
    const bus = tables.name('buses', busId);
    if (quantity === undefined) {
      const curve = { marginal_cost: priceIntercept, marginal_cost_quadratic: priceSlope / 2 };
      tables.add('generators', id, 'curve', {
        bus,
        p_nom: 1,
        p_min_pu: -bounded(maxQuantity) + 0,
        p_max_pu: 0,
        ...curve,
      });
      continue;
    }
    tables.add('loads', id, '', { bus, p_set: quantity });
    if (scenario.priceCap === undefined) continue;
    tables.add('generators', id, 'shed', {
      bus,
      p_nom: 1,
      p_max_pu: Math.max(0, quantity),
      marginal_cost: scenario.priceCap,
    });
  }
}

/** A storage unit has no bid for charging and no lowest final level. */
export function fitsStorageUnit({ chargeBid, initialEnergy = 0, finalEnergy = initialEnergy }: Storage): boolean {
  return !chargeBid && finalEnergy === 0;
}

/** PyPSA's first snapshot has no standing loss, so that is taken off beforehand. */
function startOf({ initialEnergy = 0, standingLoss = 0 }: Storage, { periods }: Scenario): number {
  return initialEnergy * (1 - standingLoss) ** (periods?.[0]?.hours ?? 1);
}

export function addStorageUnit({ tables, scenario }: Moment, store: Storage): void {
  const size = nominalOf(store.maxCharge, store.maxDischarge);
  tables.add('storage_units', store.id, '', {
    bus: tables.name('buses', store.bus),
    p_nom: size,
    p_min_pu: -store.maxCharge / size + 0,
    p_max_pu: store.maxDischarge / size,
    max_hours: store.capacity / size,
    efficiency_store: store.chargeEfficiency ?? 1,
    efficiency_dispatch: store.dischargeEfficiency ?? 1,
    standing_loss: store.standingLoss ?? 0,
    inflow: store.inflow ?? 0,
    cyclic_state_of_charge: store.initialEnergy === undefined,
    state_of_charge_initial: startOf(store, scenario),
    marginal_cost: store.dischargeBid ?? store.dischargeCost ?? 0,
    carrier: store.carrier,
    firm: store.firm,
  });
}

/** A store on a bus of its own, with a link each way and a generator for its inflow. */
export function addStore({ tables, scenario, isLast }: Moment, store: Storage): void {
  const {
    id,
    capacity,
    chargeEfficiency = 1,
    dischargeEfficiency = 1,
    initialEnergy,
    finalEnergy = initialEnergy ?? 0,
  } = store;
  const [grid, bus] = [tables.name('buses', store.bus), tables.add('buses', id, 'store', {})];
  tables.add('stores', id, '', {
    bus,
    e_nom: capacity,
    e_min_pu: isLast && capacity > 0 ? finalEnergy / capacity : 0,
    e_cyclic: initialEnergy === undefined,
    e_initial: startOf(store, scenario),
    standing_loss: store.standingLoss ?? 0,
    carrier: store.carrier,
    firm: store.firm,
  });
  tables.add('links', id, 'charge', {
    bus0: grid,
    bus1: bus,
    p_nom: store.maxCharge,
    efficiency: chargeEfficiency,
    marginal_cost: -(store.chargeBid ?? 0) + 0,
  });
  tables.add('links', id, 'discharge', {
    bus0: bus,
    bus1: grid,
    p_nom: store.maxDischarge / dischargeEfficiency,
    efficiency: dischargeEfficiency,
    marginal_cost: (store.dischargeBid ?? store.dischargeCost ?? 0) * dischargeEfficiency,
  });
  if (store.inflow !== undefined) tables.add('generators', id, 'inflow', { bus, p_nom: 1, p_max_pu: store.inflow });
}
