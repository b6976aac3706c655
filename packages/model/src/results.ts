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

export interface Bid {
  generatorId: string;
  bid: number;
}

export const LEADER_METHODS = ['global', 'sqp', 'interior-point', 'augmented-lagrangian'] as const;
export type LeaderMethod = (typeof LEADER_METHODS)[number];

/** The bids that a method found, before any analysis of them. */
export interface LeaderBids extends ResultBase {
  status: 'optimal' | 'time_limit' | 'tie_dependent' | 'local';
  firm: string;
  method: LeaderMethod;
  bids: Bid[];
  /** The firm's profit in `clearing`. */
  profit: number;
  /** No bids can earn more; `null` if none is known. */
  bound: number | null;
  /** `(bound − profit) / max(1, |profit|)`. */
  gap: number | null;
  /** Nodes of the global search; `null` for a local method. */
  nodes: number | null;
  /** An ordinary clearing at exactly `bids`. */
  clearing: ClearedMarket;
  /** The clearing with the firm bidding its cost. */
  competitive: ClearedMarket;
}

export interface UnsolvedLeader extends ResultBase {
  status: 'not_converged' | 'infeasible' | 'unbounded';
  firm: string;
  method: LeaderMethod;
  reason: string;
  /** Present where a local method ran. */
  convergence?: Convergence;
}

/** What a method returns, before any analysis. */
export type LeaderSolution = LeaderBids | UnsolvedLeader;

/** One start of a local method. */
export interface LocalStart {
  converged: boolean;
  iterations: number;
  /** What a clearing pays at the bids that it ended on; `null` if it did not converge. */
  profit: number | null;
}

/** How a local method ended. */
export interface Convergence {
  /** Over all starts. */
  iterations: number;
  /** The largest `min(a, b)` over the pairs `0 ≤ a ⊥ b ≥ 0` at the best start's end, in MW or $/MWh. */
  complementarityResidual: number;
  /** Multipliers were found that prove the end point strongly stationary for the MPCC. */
  stronglyStationary: boolean;
  starts: LocalStart[];
}

export interface SolvedLeader extends LeaderBids, BidAnalysis {
  /** Present for a local method. */
  convergence?: Convergence;
}

export type LeaderResult = SolvedLeader | UnsolvedLeader;

export interface LeaderProgress {
  /** The best profit that a clearing has paid so far. */
  profit: number | null;
  bound: number | null;
  nodes: number;
  seconds: number;
}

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
  /** One for each of `bids`, in their order. */
  bidRanges: BidRange[];
  /** `null` unless the request asked for one. */
  profitCurve: ProfitCurve | null;
}

/** An equilibrium needs `regret ≤ REGRET_TOLERANCE · max(1, |profit|)` for every firm. */
export const REGRET_TOLERANCE = 1e-3;

export interface NashFirm {
  id: string;
  profit: number;
  /** A proven upper bound on what the firm could still gain alone; `null` if none was proven. */
  regret: number | null;
}

/** The bids after every firm has had one turn to respond. */
export interface NashRound {
  /** From 1, through all attempts. */
  round: number;
  /** From 1. Each attempt starts afresh, from other bids or with more damping. */
  attempt: number;
  /** The share of the way to its best response that each firm moved; 1 is a plain best response. */
  step: number;
  bids: Bid[];
  firms: NashFirm[];
}

/** Plain best responses came back in `lastRound` to the bids of `firstRound`. */
export interface NashCycle {
  firstRound: number;
  lastRound: number;
}

/** The bids that the Nash search ended on: unless they are an equilibrium, those of least regret. */
export interface NashBids extends ResultBase {
  status: 'equilibrium' | 'cycle' | 'time_limit';
  bids: Bid[];
  /** An ordinary clearing at exactly `bids`. */
  clearing: ClearedMarket;
  /** The clearing with all of `firms` bidding their costs. */
  competitive: ClearedMarket;
  firms: NashFirm[];
  rounds: NashRound[];
  /** `null` at an equilibrium, and where the rounds never repeated exactly. */
  cycle: NashCycle | null;
}

export interface SolvedNash extends NashBids, BidAnalysis {}

export type NashResult = SolvedNash | UnclearedMarket;

export interface NashProgress {
  rounds: number;
  /** The least seen so far of the firms' largest `regret / max(1, |profit|)`. */
  relativeRegret: number | null;
  seconds: number;
}
