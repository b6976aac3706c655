const MOST_NAMED = 5;

/** "a, b, c and 4 more": enough to find the first few. */
export function someOf(names: readonly string[]): string {
  const named = names.slice(0, MOST_NAMED).join(', ');
  return names.length > MOST_NAMED ? `${named} and ${names.length - MOST_NAMED} more` : named;
}

/** Gathers warnings so that one which concerns thousands of elements is said once. */
export class Warnings {
  readonly #subjects = new Map<string, string[]>();

  add(message: string, subject?: string): void {
    const subjects = this.#subjects.get(message) ?? [];
    if (subject !== undefined) subjects.push(subject);
    this.#subjects.set(message, subjects);
  }

  list(): string[] {
    return [...this.#subjects].map(([message, subjects]) =>
      subjects.length > 0 ? `${message}: ${someOf(subjects)}.` : `${message}.`,
    );
  }
}
