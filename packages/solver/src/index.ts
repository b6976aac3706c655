import manifest from '../package.json' with { type: 'json' };

export { withBids } from './bids.ts';
export { clearMarket } from './core.ts';
export { solveRun } from './run.ts';

/** A stored run records the release that solved it. */
export const SOLVER_RELEASE: string = manifest.version;
