export { plantLabels, plantPower, plantRows, type PlantRow } from './plant-rows.ts';
export { hasHorizon, moneyUnit, offerOf, UNVALUED_DEMAND, valuesAllDemand } from './terms.ts';
export { distinctTraces } from './traces.ts';
export { costedBids, gainParts, isWiderLeader, limitName, profitsCompared, type WiderLeader } from './wider-leader.ts';
