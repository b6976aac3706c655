import type { BidAnalysis } from './analysis.ts';
import type { ClearedMarket, ResultBase } from './clearing.ts';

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
