export { PAPER_DEMAND_CURVES, scaleDemand } from './demand.ts';
export type { Claim } from './owners.ts';
export { setUpMarket } from './prepare.ts';
export type { SetupRequest } from './request.ts';
export { similarNameWarnings } from './similar-names.ts';
