export {
  DEFAULT_BASE_MVA,
  defaultMaxBid,
  flowLimits,
  isInService,
  strategicGenerators,
  type StrategicGenerator,
} from './defaults.ts';
export {
  describeProblem,
  InputError,
  InvalidScenarioError,
  MOST_PROBLEMS,
  quote,
  someOf,
  type Problem,
} from './errors.ts';
export { featuresOf, refuseFeatures, type Feature } from './features.ts';
export { FIELDS, SETTINGS_FIELDS, type Field } from './fields.ts';
export * from './numbers/index.ts';
export * from './results/index.ts';
export { horizonOf, snapshotsOf, type Horizon, type Snapshot } from './horizon.ts';
export { missingCostWarning } from './missing-costs.ts';
export * from './summary/index.ts';
export { plantsOf, type Plant } from './plants.ts';
export { byList, ELEMENT_NOUNS, FORMAT, LIST_TABLE, listOf, LISTS, scenarioSchema } from './scenario.ts';
export type {
  Bus,
  Contract,
  Demand,
  ElementOf,
  Firm,
  Generator,
  Interface,
  Line,
  ListName,
  Outcome,
  Period,
  Profile,
  Scenario,
  Storage,
} from './scenario.ts';
export { SIZE_LIMITS } from './rules/size.ts';
export { closestMatch } from './suggest.ts';
export { parseScenario, validateScenario } from './validate.ts';
export * from './cells/index.ts';
export * from './setup/index.ts';
export * from './versioning/index.ts';
export * from './runs/index.ts';
