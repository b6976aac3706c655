/** A figure in the competitive outcome and at the strategic bids. */
export interface Comparison {
  competitive: number;
  strategic: number;
  /** `strategic − competitive`. */
  change: number;
}

export interface BusPower {
  id: string;
  priceChange: number;
}

export interface GeneratorPower {
  id: string;
  /** Its competitive output less its output now; negative where it produces more. */
  withheld: number;
  /** `(price − marginal cost) / price`; `null` where it sells nothing or the price is not positive. */
  lernerIndex: number | null;
}

export interface FirmPower {
  id: string;
  profitChange: number;
  /** `null`: it has a unit with no limit. */
  capacity: number | null;
  /** From 0 to 1; `null` where some unit has no limit, or there is no capacity. */
  capacityShare: number | null;
  /** From 0 to 1, at the strategic bids; `null` where nothing is produced. */
  outputShare: number | null;
  /**
   * Others' capacity over competitive demand, in the island where that is least, line limits aside.
   * `null` where it is infinite or the firm has no capacity.
   */
  residualSupplyIndex: number | null;
  /** The others cannot meet that demand without it: its index is below 1. */
  pivotal: boolean;
}

/** What strategic bids do, against the competitive outcome. Its lists follow the scenario's. */
export interface MarketPower {
  /** What consumers pay for each MWh; `null` where either outcome serves nobody. */
  meanPrice: Comparison | null;
  /** MW served. */
  demand: Comparison;
  consumerPayment: Comparison;
  consumerSurplus: Comparison;
  producerSurplus: Comparison;
  congestionRent: Comparison;
  /** Competitive welfare less welfare now. */
  welfareLoss: number;
  /** Herfindahl-Hirschman index, from 0 to 10,000; `null` where the shares are. */
  hhiByCapacity: number | null;
  hhiByOutput: number | null;
  /** Ids of the lines that have a shadow price, at a limit that they did not reach in the competitive outcome. */
  newlyCongestedLines: string[];
  buses: BusPower[];
  generators: GeneratorPower[];
  firms: FirmPower[];
}

/** With all other bids held, any bid from `low` to `high` pays the unit's firm the same profit. */
export interface BidRange {
  generatorId: string;
  low: number;
  high: number;
  /** The run ended before this range was found. `low` and `high` are then the bid itself, and the true range may be wider. */
  unknown?: true;
}

export interface ProfitCurvePoint {
  bid: number;
  /** The profit of the unit's firm. */
  profit: number;
  /** The unit's output, and the price at its bus. */
  output: number;
  price: number;
}

/** A firm's profit as one unit's bid crosses its whole range, with all other bids held. */
export interface ProfitCurve {
  generatorId: string;
  firm: string;
  points: ProfitCurvePoint[];
}

/** What comes with every leader and Nash result. Its time counts in `seconds`, but not in the time limit. */
export interface BidAnalysis {
  marketPower: MarketPower;
  /** One for each of `bids`, in their order; none where the result has an `explanation`. */
  bidRanges: BidRange[];
  /** `null` unless the request asked for one. */
  profitCurve: ProfitCurve | null;
}
