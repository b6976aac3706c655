// Quantities are in MW, prices in $/MWh, and money in $. With periods or outcomes, money is the expected total over
// the horizon, and MW and prices are means by hours and probability.

export interface ResultBase {
  warnings: string[];
  /** Wall time from the parsed scenario to the result. */
  seconds: number;
}

export interface BusResult {
  id: string;
  price: number;
  /** The load-weighted mean price of the buses that AC lines join to this one. */
  energyPrice: number;
  /** `price − energyPrice`. */
  congestionPrice: number;
}

export interface GeneratorResult {
  id: string;
  output: number;
  profit: number;
}

export interface DemandResult {
  id: string;
  /** What it is served. */
  quantity: number;
  shed: number;
}

export interface LineResult {
  id: string;
  flow: number;
  /** The gain in welfare from one more MW of the limit that binds; never negative. */
  shadowPrice: number;
}

export interface FirmResult {
  id: string;
  output: number;
  profit: number;
}

export interface StorageResult {
  id: string;
  charge: number;
  discharge: number;
  profit: number;
}

/** A generator and the steps that name it in `stepOf`, together. `id` is the first step's. */
export interface PlantResult {
  id: string;
  output: number;
  profit: number;
}

export interface ZoneResult {
  id: string;
  /** Weighted by what is consumed at each of its buses, in each period and outcome; unweighted if nothing is. */
  price: number;
  /** What its consumers are served. */
  demand: number;
  /** Of its generators. */
  output: number;
}

export interface ContractResult {
  id: string;
  payoff: number;
}

export const CONSTRAINT_KINDS = ['line', 'interface', 'post-outage'] as const;

/** A limit that binds, in one period and outcome. These are `null` where the scenario has no such list. */
export interface ConstraintResult {
  kind: (typeof CONSTRAINT_KINDS)[number];
  /** The line or interface whose limit it is. */
  id: string;
  /** The line that is lost; `null` unless `kind` is `post-outage`. */
  outage: string | null;
  period: string | null;
  outcome: string | null;
  /** For a post-outage limit, the flow after the outage. */
  flow: number;
  shadowPrice: number;
}

export const PRICE_CAUSES = [...CONSTRAINT_KINDS, 'ramp', 'storage', 'loss'] as const;

/** Why a price lies outside all bids of its period. It concerns the bus where it lies furthest outside. */
export interface PriceTrace {
  bus: string;
  period: string | null;
  outcome: string | null;
  price: number;
  /** The weightiest first. `id` is a line, an interface, a plant's first step, a store, or a lossy link. */
  causes: { kind: (typeof PRICE_CAUSES)[number]; id: string; outage: string | null }[];
  /** The same in a sentence. */
  explanation: string;
}

/** One outcome's course. Each figure is a list by period. */
export interface Timeline {
  /** `null` where the scenario has no outcomes. */
  outcome: string | null;
  buses: { id: string; price: number[] }[];
  generators: { id: string; output: number[] }[];
  /** `energy` is in MWh, at the period's end. */
  storage: { id: string; charge: number[]; discharge: number[]; energy: number[] }[];
  demands: { id: string; quantity: number[]; shed: number[] }[];
  lines: { id: string; flow: number[]; shadowPrice: number[] }[];
  interfaces: { id: string; flow: number[]; shadowPrice: number[] }[];
  zones: { id: string; price: number[] }[];
}

/** Its lists follow the scenario's, element for element; what is out of service has zeros. */
export interface ClearedMarket extends ResultBase {
  status: 'optimal';
  /** Of all periods together; 1 without periods. */
  hours: number;
  /** True production cost, fixed costs and stores' discharge costs included. */
  cost: number;
  /** Consumers' value less their payments. Fixed demand is valued at the price cap, or at 0 without one. */
  consumerSurplus: number;
  /** Of generators and stores, without contracts. */
  producerSurplus: number;
  congestionRent: number;
  welfare: number;
  buses: BusResult[];
  generators: GeneratorResult[];
  demands: DemandResult[];
  lines: LineResult[];
  /** A firm's `profit` includes its stores and contracts; its `output` is that of its generators. */
  firms: FirmResult[];
  storage: StorageResult[];
  plants: PlantResult[];
  zones: ZoneResult[];
  interfaces: LineResult[];
  contracts: ContractResult[];
  /** In order of outcome and period. */
  constraints: ConstraintResult[];
  /** At most 50: those whose prices lie furthest outside the bids, the furthest first. */
  priceTraces: PriceTrace[];
  /** One for each outcome, in the scenario's order. Present where the scenario has periods or outcomes. */
  timelines?: Timeline[];
}

export interface UnclearedMarket extends ResultBase {
  /** `time_limit`: it was stopped, or ran out of time. Half a clearing says nothing, so there are no figures. */
  status: 'infeasible' | 'unbounded' | 'time_limit';
  reason: string;
}

export type ClearingResult = ClearedMarket | UnclearedMarket;

export interface ClearingProgress {
  /** An estimate of the work done, from 0 to 1. It never falls. */
  share: number;
  seconds: number;
}
