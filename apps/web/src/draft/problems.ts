import { InputError, readCell, validateScenario, type Problem, type Scenario } from '@stackelgrid/model';
import { elementsOf, fieldsOf } from '../lib/elements.ts';
import { capitalised } from '../lib/format.ts';

/** Why typed text could not be read, which says more than that it has the wrong type. */
function readingProblem(scenario: Scenario, { list, index = 0, field: name }: Problem): string | undefined {
  const values: Record<string, unknown> = list ? elementsOf(scenario, list)[index] : scenario;
  const field = fieldsOf(list).find((each) => each.name === name);
  const value = field && values[field.name];
  try {
    if (field && typeof value === 'string') readCell(field, value);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Each message is a sentence that stands by its cell. */
export function draftProblems(scenario: Scenario): Problem[] {
  const validation = validateScenario(scenario);
  if (validation.ok) return [];
  return validation.problems.map((problem) => {
    const message = readingProblem(scenario, problem) ?? problem.message;
    const title = fieldsOf(problem.list).find(({ name }) => name === problem.field)?.title;
    return {
      ...problem,
      message: title && /^(is|has|cannot|must|should)\b/.test(message) ? `${title} ${message}` : capitalised(message),
    };
  });
}
