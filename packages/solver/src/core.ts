export { clearMarket, MarketClearer } from './clearing/clear.ts';
export { buildMarket, type Market, type Unit } from './network/market.ts';
export { solveLeaderGlobally, type GlobalOptions } from './leader/solve.ts';
export { Dispatcher, NumericalError, type Dispatch } from './clearing/dispatcher.ts';
export { LeaderProblem } from './leader/problem.ts';
export { Replay } from './leader/replay.ts';
export { Coupling } from './network/coupling.ts';
