import type { Contract, Demand, Generator, Interface, Line, Scenario, Storage } from './scenario.ts';

/** A scenario's periods and outcomes. Without such a list there is one, whose id is `null`. */
export interface Horizon {
  periods: { id: string | null; hours: number }[];
  outcomes: { id: string | null; probability: number }[];
  /** Of all periods together. */
  hours: number;
}

export function horizonOf({ periods, outcomes }: Pick<Scenario, 'periods' | 'outcomes'>): Horizon {
  const spans = periods?.length ? periods.map(({ id, hours = 1 }) => ({ id, hours })) : [{ id: null, hours: 1 }];
  return {
    periods: spans,
    outcomes: outcomes?.length ? outcomes : [{ id: null, probability: 1 }],
    hours: spans.reduce((sum, { hours }) => sum + hours, 0),
  };
}

/** A scenario in one period and outcome: each field has been multiplied by its profile. */
export type Snapshot = Omit<Scenario, 'periods' | 'outcomes' | 'profiles'>;

/** The value of a profile, and 1 for none. */
type Factor = (profile: string | undefined) => number;

const times = (value: number | undefined, factor: number) => (value === undefined ? undefined : value * factor);

function generatorAt(generator: Generator, factor: Factor): Generator {
  const { maxOutput, maxOutputProfile, minOutputProfile, costInterceptProfile, bidProfile } = generator;
  if (!(maxOutputProfile ?? minOutputProfile ?? costInterceptProfile ?? bidProfile)) return generator;
  const costIntercept = generator.costIntercept * factor(costInterceptProfile);
  const available = factor(maxOutputProfile);
  return {
    ...generator,
    // None of an unlimited capacity is none, and any other share of it is unlimited.
    maxOutput: maxOutput === null && available > 0 ? null : (maxOutput ?? 0) * available,
    minOutput: times(generator.minOutput, factor(minOutputProfile)),
    costIntercept,
    bid: bidProfile ? (generator.bid ?? costIntercept) * factor(bidProfile) : generator.bid,
  };
}

function demandAt(demand: Demand, factor: Factor): Demand {
  const { quantity, priceSlope = 0, quantityProfile, priceInterceptProfile } = demand;
  if (!(quantityProfile ?? priceInterceptProfile)) return demand;
  const size = factor(quantityProfile);
  if (quantity !== undefined) return { ...demand, quantity: quantity * size };
  return {
    ...demand,
    priceIntercept: times(demand.priceIntercept, factor(priceInterceptProfile)),
    ...(size > 0
      ? { priceSlope: priceSlope / size, maxQuantity: times(demand.maxQuantity, size) }
      : { maxQuantity: 0 }),
  };
}

function limitsAt<Limited extends Line | Interface>(limited: Limited, factor: Factor): Limited {
  if (!limited.maxFlowProfile) return limited;
  const rating = factor(limited.maxFlowProfile);
  return {
    ...limited,
    maxFlow: times(limited.maxFlow, rating),
    minFlow: times(limited.minFlow, rating),
    ...('emergencyFlow' in limited && { emergencyFlow: times(limited.emergencyFlow, rating) }),
  };
}

function storeAt(store: Storage, factor: Factor): Storage {
  const { inflowProfile, dischargeBidProfile, chargeBidProfile } = store;
  if (!(inflowProfile ?? dischargeBidProfile ?? chargeBidProfile)) return store;
  return {
    ...store,
    inflow: times(store.inflow, factor(inflowProfile)),
    dischargeBid: times(store.dischargeBid ?? store.dischargeCost, factor(dischargeBidProfile)),
    chargeBid: times(store.chargeBid, factor(chargeBidProfile)),
  };
}

function contractAt(contract: Contract, factor: Factor): Contract {
  return { ...contract, quantity: contract.quantity * factor(contract.quantityProfile) };
}

/** Gives a valid scenario's snapshot for each period, by index, in one outcome. Elements without a profile are shared. */
export function snapshotsOf(scenario: Scenario, outcome: string | null): (period: number) => Snapshot {
  const { periods, outcomes, profiles = [], ...constant } = scenario;
  if (profiles.length === 0) return () => constant;
  const series = new Map(
    profiles.map(({ id, values, outcomes: others = {} }) => [
      id,
      outcome !== null && Object.hasOwn(others, outcome) ? others[outcome] : values,
    ]),
  );
  return (period) => {
    const factor: Factor = (profile) => (profile === undefined ? 1 : (series.get(profile)?.[period] ?? NaN));
    return {
      ...constant,
      lines: constant.lines.map((line) => limitsAt(line, factor)),
      generators: constant.generators.map((generator) => generatorAt(generator, factor)),
      demands: constant.demands.map((demand) => demandAt(demand, factor)),
      storage: constant.storage?.map((store) => storeAt(store, factor)),
      interfaces: constant.interfaces?.map((limited) => limitsAt(limited, factor)),
      contracts: constant.contracts?.map((contract) => contractAt(contract, factor)),
    };
  };
}
