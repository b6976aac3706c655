import { InvalidScenarioError, MOST_PROBLEMS, type Problem } from './errors.ts';
import { FIELDS } from './fields.ts';
import { ruleProblems } from './rules/index.ts';
import { sizeProblem } from './rules/size.ts';
import { byList, elementSchemas, FORMAT, LIST_TABLE, listOf, LISTS, scenarioSchema } from './scenario.ts';
import type { ListName, Scenario } from './scenario.ts';
import { elementProblems, isRecord, topLevelProblems } from './shape-problems.ts';

type Validation = { ok: true; scenario: Scenario } | { ok: false; problems: Problem[] };

export interface ValidationOptions {
  /** Scenarios that came from this check. An element of theirs is kept as it is, and no series is copied. */
  valid?: readonly Scenario[];
  /** For a scenario that was loaded without its profiles' values. */
  skipValues?: boolean;
}

const COLLECTIONS = byList((list) =>
  FIELDS[list].filter(({ type }) => type === 'ids' || type === 'series' || type === 'seriesByOutcome'),
);

/**
 * The schema sees a series as empty, as the rules check it faster and name the period. It sees a list of ids only up
 * to the first that is no text, so that a million such cost no more than one.
 */
function forSchema(list: ListName, element: unknown): unknown {
  if (COLLECTIONS[list].length === 0 || !isRecord(element)) return element;
  const light = { ...element };
  for (const { name, type } of COLLECTIONS[list]) {
    const value = element[name];
    if (type === 'seriesByOutcome' && isRecord(value)) light[name] = {};
    if (type === 'series' && Array.isArray(value)) light[name] = [];
    if (type === 'ids' && Array.isArray(value)) {
      light[name] = value.slice(0, value.findIndex((id) => typeof id !== 'string' || id === '') + 1 || undefined);
    }
  }
  return light;
}

/** Puts the series back, in one form: outcomes in the order of their ids, and nothing optional that is empty. */
function withCollections(
  list: ListName,
  parsed: Record<string, unknown>,
  element: Record<string, unknown>,
  isShared: boolean,
): unknown {
  const copy = (value: unknown) => (Array.isArray(value) && !isShared ? value.slice() : value);
  for (const { name, required } of COLLECTIONS[list]) {
    const value = element[name];
    if (Array.isArray(value)) parsed[name] = copy(value);
    else if (isRecord(value)) {
      parsed[name] = Object.fromEntries(
        Object.keys(value)
          .sort()
          .map((key) => [key, copy(value[key])]),
      );
    }
    if (!required && Object.keys(value ?? {}).length === 0) Reflect.deleteProperty(parsed, name);
  }
  return parsed;
}

/**
 * Checks a parsed value against `stackelgrid/1` and reports every problem, up to `MOST_PROBLEMS`. No default is filled
 * in. Elements are parsed one by one, so that a file of millions of faults costs no more than one of a thousand.
 */
export function validateScenario(input: unknown, { valid, skipValues }: ValidationOptions = {}): Validation {
  if (!isRecord(input)) {
    return { ok: false, problems: [{ message: `A scenario is one object, with "format": "${FORMAT}".` }] };
  }
  const tooLarge = sizeProblem(input);
  if (tooLarge) return { ok: false, problems: [tooLarge] };
  const lists = LISTS.filter((list) => Array.isArray(input[list]));
  const top = scenarioSchema.safeParse({ ...input, ...Object.fromEntries(lists.map((list) => [list, []])) });
  const problems = (top.error?.issues ?? []).flatMap((issue) => topLevelProblems(issue, input));
  for (const list of lists) {
    const elements = input[list] as Record<string, unknown>[];
    const parsed: unknown[] = top.data?.[list] ?? [];
    const checked = new Set<unknown>(valid?.flatMap((scenario) => listOf(scenario, list)));
    for (let index = 0; index < elements.length && problems.length < MOST_PROBLEMS; index++) {
      const element = elements[index];
      if (checked.has(element)) {
        parsed.push(element);
        continue;
      }
      const { data, error } = elementSchemas[list].safeParse(forSchema(list, element));
      if (data) parsed.push(withCollections(list, data, element, valid !== undefined));
      for (const issue of error?.issues.slice(0, MOST_PROBLEMS) ?? []) {
        problems.push(...elementProblems(issue, list, index, element));
      }
    }
  }
  problems.push(...ruleProblems(input, skipValues));
  if (!top.success || problems.length > 0) return { ok: false, problems: problems.slice(0, MOST_PROBLEMS) };
  for (const list of LISTS) {
    if (LIST_TABLE[list].optional && !top.data[list]?.length) Reflect.deleteProperty(top.data, list);
  }
  return { ok: true, scenario: top.data };
}

/** As `validateScenario`, but throws an `InvalidScenarioError`. */
export function parseScenario(input: unknown, options?: ValidationOptions): Scenario {
  const validation = validateScenario(input, options);
  if (!validation.ok) throw new InvalidScenarioError(validation.problems);
  return validation.scenario;
}
