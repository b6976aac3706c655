import { ELEMENT_NOUNS, type ListName } from './scenario.ts';

/** One thing wrong with a scenario. Without `list` it concerns the top level. */
export interface Problem {
  list?: ListName;
  /** The element's place in its list, from 0. */
  index?: number;
  elementId?: string;
  field?: string;
  /** What is wrong and how to mend it. */
  message: string;
}

/** The user's input is at fault, not the product. The message names the place and the remedy. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Checking stops here: describing millions of problems would take gigabytes. */
export const MOST_PROBLEMS = 1000;
const MOST_PROBLEMS_LISTED = 100;

export class InvalidScenarioError extends InputError {
  override name = 'InvalidScenarioError';
  readonly problems: readonly Problem[];

  constructor(problems: readonly Problem[], describe: (problem: Problem) => string = describeProblem) {
    const lines = problems.slice(0, MOST_PROBLEMS_LISTED).map((problem) => `- ${describe(problem)}`);
    if (problems.length > lines.length) lines.push(`… and ${problems.length - lines.length} more.`);
    super(
      `The scenario has ${problems.length >= MOST_PROBLEMS ? 'at least ' : ''}${problems.length} ${problems.length === 1 ? 'problem' : 'problems'}:\n${lines.join('\n')}`,
    );
    this.problems = problems;
  }
}

/** Users' text inside a message: quoted, with control characters escaped, and cut if long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 79)}…` : text);
}

const MOST_NAMED = 5;

/** "a, b, c and 4 more": enough to find the first few. */
export function someOf(names: readonly string[]): string {
  const named = names.slice(0, MOST_NAMED).join(', ');
  return names.length > MOST_NAMED ? `${named} and ${names.length - MOST_NAMED} more` : named;
}

export function describeProblem({ list, index, elementId, field, message }: Problem): string {
  const place: string[] = [];
  if (list && elementId !== undefined) place.push(`${ELEMENT_NOUNS[list]} ${quote(elementId)}`);
  else if (list && index !== undefined) place.push(`${ELEMENT_NOUNS[list]} number ${index + 1}`);
  if (field !== undefined) place.push(`field ${quote(field)}`);
  return place.length > 0 ? `${place.join(', ')}: ${message}` : message;
}
