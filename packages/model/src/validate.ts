import { InvalidScenarioError, type Problem } from './errors.ts';
import { ruleProblems } from './rule-problems.ts';
import { FORMAT, scenarioSchema, type Scenario } from './scenario.ts';
import { isRecord, shapeProblems } from './shape-problems.ts';

export type Validation = { ok: true; scenario: Scenario } | { ok: false; problems: Problem[] };

/** Checks a parsed value against `stackelgrid/1` and reports every problem. No default is filled in. */
export function validateScenario(input: unknown): Validation {
  if (!isRecord(input)) {
    return { ok: false, problems: [{ message: `A scenario is one object, with "format": "${FORMAT}".` }] };
  }
  const parsed = scenarioSchema.safeParse(input);
  const problems = [...(parsed.success ? [] : shapeProblems(parsed.error.issues, input)), ...ruleProblems(input)];
  return parsed.success && problems.length === 0 ? { ok: true, scenario: parsed.data } : { ok: false, problems };
}

/** As `validateScenario`, but throws an `InvalidScenarioError`. */
export function parseScenario(input: unknown): Scenario {
  const validation = validateScenario(input);
  if (!validation.ok) throw new InvalidScenarioError(validation.problems);
  return validation.scenario;
}
