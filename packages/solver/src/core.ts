export { clearMarket, MarketClearer } from './clearing/clear.ts';
export { solveLeaderGlobally, type GlobalOptions } from './leader/solve.ts';
export { buildMarket, type Market } from './network/market.ts';
