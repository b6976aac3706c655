export { buildProgram, hasLinkedPeriods, type ProgramOptions } from './build.ts';
export { ProgramDraft } from './draft.ts';
export { Layout } from './layout.ts';
export { Components } from './network/components.ts';
export { Grid } from './network/grid.ts';
export { emergencyLimits, type PostOutageLimit } from './network/outages.ts';
export { BALANCE } from './parts/balances.ts';
export { DEMAND, SHED } from './parts/demand.ts';
export { highestAllowedBid, offerOf, OUTPUT } from './parts/generators.ts';
export { TRANSFER } from './parts/interfaces.ts';
export { ANGLE, FLOW, lawWeight, VOLTAGE_LAW } from './parts/network.ts';
export { RAMP } from './parts/ramps.ts';
export { POST_OUTAGE_FLOW } from './parts/security.ts';
export { CHARGE, DISCHARGE, ENERGY, STOCK } from './parts/storage.ts';
export { idOf, ownerOf } from './program.ts';
export type {
  Kind,
  Label,
  Labels,
  Limit,
  MarketProgram,
  QuadraticProgram,
  Solution,
  SparseColumns,
} from './program.ts';
export { BID_TIMINGS, STRATEGIES } from '@stackelgrid/model';
export { holdingsOf, type LeaderOptions } from './leader/choices.ts';
export type { ColumnConditions } from './leader/conditions.ts';
export type { Constraint, Name, Term, Variable } from './leader/draft.ts';
export { leaderMpcc, type LeaderMpcc } from './leader/mpcc.ts';
export { biddersOf, roundTripOf, type Bidder } from './leader/ranges.ts';
