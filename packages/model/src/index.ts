export { DEFAULT_BASE_MVA, flowLimits, isInService, strategicGenerators, type StrategicGenerator } from './defaults.ts';
export {
  describeProblem,
  InputError,
  InvalidScenarioError,
  MOST_PROBLEMS,
  quote,
  someOf,
  type Problem,
} from './errors.ts';
export { FIELDS, SETTINGS_FIELDS, type Field } from './fields.ts';
export * from './results/index.ts';
export { ELEMENT_NOUNS, FORMAT, LISTS, scenarioSchema } from './scenario.ts';
export type { Bus, Demand, Firm, Generator, Line, ListName, Scenario } from './scenario.ts';
export { closestMatch } from './suggest.ts';
export { parseScenario, validateScenario } from './validate.ts';
export * from './setup/index.ts';
export * from './versioning/index.ts';
export * from './runs/index.ts';
