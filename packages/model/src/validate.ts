import { InvalidScenarioError, MOST_PROBLEMS, type Problem } from './errors.ts';
import { ruleProblems } from './rule-problems.ts';
import { elementSchemas, FORMAT, LISTS, scenarioSchema, type Scenario } from './scenario.ts';
import { elementProblems, isRecord, topLevelProblems } from './shape-problems.ts';

type Validation = { ok: true; scenario: Scenario } | { ok: false; problems: Problem[] };

/**
 * Checks a parsed value against `stackelgrid/1` and reports every problem, up to `MOST_PROBLEMS`. No default is filled
 * in. Elements are parsed one by one, so that a file of millions of faults costs no more than one of a thousand.
 */
export function validateScenario(input: unknown): Validation {
  if (!isRecord(input)) {
    return { ok: false, problems: [{ message: `A scenario is one object, with "format": "${FORMAT}".` }] };
  }
  const lists = LISTS.filter((list) => Array.isArray(input[list]));
  const top = scenarioSchema.safeParse({ ...input, ...Object.fromEntries(lists.map((list) => [list, []])) });
  const problems = (top.error?.issues ?? []).flatMap((issue) => topLevelProblems(issue, input));
  for (const list of lists) {
    const elements = input[list] as unknown[];
    const parsed: unknown[] = top.data?.[list] ?? [];
    for (let index = 0; index < elements.length && problems.length < MOST_PROBLEMS; index++) {
      const { data, error } = elementSchemas[list].safeParse(elements[index]);
      parsed.push(data);
      if (error)
        problems.push(...error.issues.flatMap((issue) => elementProblems(issue, list, index, elements[index])));
    }
  }
  problems.push(...ruleProblems(input));
  if (top.success && problems.length === 0) return { ok: true, scenario: top.data };
  return { ok: false, problems: problems.slice(0, MOST_PROBLEMS) };
}

/** As `validateScenario`, but throws an `InvalidScenarioError`. */
export function parseScenario(input: unknown): Scenario {
  const validation = validateScenario(input);
  if (!validation.ok) throw new InvalidScenarioError(validation.problems);
  return validation.scenario;
}
