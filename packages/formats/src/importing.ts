import {
  describeProblem,
  FORMAT,
  InputError,
  InvalidScenarioError,
  listOf,
  someOf,
  validateScenario,
  type Scenario,
} from '@stackelgrid/model';

/** A fault at a line of a case file. */
export class CaseError extends InputError {
  readonly line: number;
  readonly reason: string;

  constructor(line: number, reason: string) {
    super(`Line ${line}: ${reason}`);
    this.line = line;
    this.reason = reason;
  }
}

/** Drops the noise that binary arithmetic leaves in the last digit, and the sign of a zero. */
export function tidy(value: number): number {
  return Number(value.toPrecision(15));
}

/** Stands for an infinite limit where a scenario needs a number: more MW than any grid carries. */
export const NO_LIMIT = 1e7;

/** What an import could not carry, by kind and count, and what that does to the answer. */
export class Omissions {
  readonly #kinds = new Map<string, { effect: string; subjects: string[] }>();

  add(kind: string, effect: string, subject: string): void {
    const entry = this.#kinds.get(kind) ?? { effect, subjects: [] };
    entry.subjects.push(subject);
    this.#kinds.set(kind, entry);
  }

  list(): string[] {
    return [...this.#kinds].map(
      ([kind, { effect, subjects }]) => `Not carried: ${kind} (${subjects.length}: ${someOf(subjects)}). ${effect}`,
    );
  }
}

/** The fields of a generator whose file has no costs. Every result says so until it is given one. */
export const WITHOUT_COST = { costIntercept: 0, costMissing: true } as const;

/** Checks what an importer built. `placeOf` says where in the file an element comes from. */
export function checkImport(
  built: Omit<Scenario, 'format'>,
  placeOf: (element: object) => string | undefined,
): Scenario {
  const scenario: Scenario = { format: FORMAT, ...built };
  const validation = validateScenario(scenario);
  if (validation.ok) return validation.scenario;
  throw new InvalidScenarioError(validation.problems, (problem) => {
    const place = problem.list && problem.index !== undefined && placeOf(listOf(scenario, problem.list)[problem.index]);
    return `${place ? `${place}: ` : ''}${describeProblem(problem)}`;
  });
}

/** Gives a bus's zone: its area, or its zone where the case has one area, or none where it has one of each. */
export function zoning<Place extends { area: number; zone: number }>(places: readonly Place[]) {
  const key = (['area', 'zone'] as const).find((name) => places.some((place) => place[name] !== places[0][name]));
  return (place: Place): { zone?: string } => (key ? { zone: String(place[key]) } : {});
}
