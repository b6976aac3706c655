export { productionCost } from '../report/figures.ts';
