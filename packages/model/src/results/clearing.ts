// Quantities are in MW, prices in $/MWh, and money in $/h.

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

/** Its lists follow the scenario's, element for element; what is out of service has zeros. */
export interface ClearedMarket extends ResultBase {
  status: 'optimal';
  /** True production cost, fixed costs included. */
  cost: number;
  /** Consumers' value less their payments. Fixed demand is valued at the price cap, or at 0 without one. */
  consumerSurplus: number;
  producerSurplus: number;
  congestionRent: number;
  welfare: number;
  buses: BusResult[];
  generators: GeneratorResult[];
  demands: DemandResult[];
  lines: LineResult[];
  firms: FirmResult[];
}

export interface UnclearedMarket extends ResultBase {
  status: 'infeasible' | 'unbounded';
  reason: string;
}

export type ClearingResult = ClearedMarket | UnclearedMarket;
