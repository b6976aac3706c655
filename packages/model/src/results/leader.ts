import type { BidAnalysis } from './analysis.ts';
import type { ClearedMarket, PriceTrace, ResultBase } from './clearing.ts';

export interface Bid {
  generatorId: string;
  bid: number;
  /** Absent where one choice serves all periods. */
  period?: string;
  /** The MW that cap its output, though not below its least. Absent where nothing may be withheld. */
  offered?: number;
}

export interface StorageBid {
  storageId: string;
  /** Absent where one choice serves all periods. */
  period?: string;
  dischargeBid: number;
  chargeBid: number;
}

/** Whether a firm chooses anew for each period. No choice depends on the outcome. */
export const BID_TIMINGS = ['per-period', 'constant'] as const;
/** What it chooses: its bids, the MW that it offers, or both. */
export const STRATEGIES = ['bids', 'capacity', 'both'] as const;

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

/** One period against `competitive`. Each figure is expected over the outcomes. */
export interface PeriodGain {
  period: string | null;
  /** The firm's bids less its costs, in $/MWh, weighted by its generators' output; `null` where they sell nothing. */
  markup: number | null;
  /** MW that its generators no longer produce. */
  withheld: number;
  /** Of what consumers pay for each MWh; `null` where nobody is served. */
  priceRise: number | null;
  /** In $. */
  gain: number;
  /** The limits, ramps and stores with a shadow price then, other than the firm's own; the weightiest first. */
  limits: PriceTrace['causes'];
}

/** Where the firm's gain over `competitive` comes from. Money is in $. */
export interface GainExplanation {
  gain: number;
  /** The three parts of `gain`: other prices on what it now sells, other volumes at the old prices, and its contracts. */
  priceEffect: number;
  volumeEffect: number;
  contracts: number;
  periods: PeriodGain[];
  outcomes: { outcome: string | null; profit: number; competitiveProfit: number }[];
}

/** What a leader's result also has if the market is more than one certain hour, or the firm may withhold. */
export interface WiderLeaderFields {
  storageBids: StorageBid[];
  /** The clearings with every firm bidding its cost, and at the scenario's own bids. */
  atCost: ClearedMarket;
  asBid: ClearedMarket;
  explanation: GainExplanation;
}

export interface SolvedLeader extends LeaderBids, BidAnalysis, Partial<WiderLeaderFields> {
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
