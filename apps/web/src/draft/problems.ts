import { InputError, validateScenario, type Field, type Problem, type Scenario } from '@stackelgrid/model';
import { elementsOf, fieldsOf } from '../lib/elements.ts';
import { capitalised } from '../lib/format.ts';
import { advice, readTyped } from './values.ts';

/** The format's own messages speak of a JSON file, with its quotes and its null. These speak of a cell. */
function typingProblem(field: Field, value: unknown): string | undefined {
  if (value === undefined && field.required) return `${field.title} is missing. ${advice(field)}`;
  try {
    if (typeof value === 'string') readTyped(field, value);
    return undefined;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** `maxOutput` as "max output", but not within the user's own text. */
function withTitles(message: string, fields: readonly Field[]): string {
  return message.replace(
    /"(?:[^"\\]|\\.)*"|\b[a-z]+[A-Z]\w*/g,
    (word) => fields.find(({ name }) => name === word)?.title.toLowerCase() ?? word,
  );
}

/** Each message is a sentence that stands by its cell. */
export function draftProblems(scenario: Scenario): Problem[] {
  const validation = validateScenario(scenario);
  if (validation.ok) return [];
  return validation.problems.map((problem) => {
    const { list, index = 0 } = problem;
    const values: Record<string, unknown> | undefined = list ? elementsOf(scenario, list).at(index) : scenario;
    const field = fieldsOf(list).find(({ name }) => name === problem.field);
    const typing = field && typingProblem(field, values?.[field.name]);
    const message = withTitles(problem.message, fieldsOf(list));
    const lacksSubject = field && /^(is|has|cannot|must|should)\b/.test(message);
    return { ...problem, message: typing ?? (lacksSubject ? `${field.title} ${message}` : capitalised(message)) };
  });
}
