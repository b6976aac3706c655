import type { BidAnalysis } from './analysis.ts';
import type { ClearedMarket, ResultBase, UnclearedMarket } from './clearing.ts';
import type { Bid } from './leader.ts';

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
