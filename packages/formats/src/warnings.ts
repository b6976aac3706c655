import { someOf } from '@stackelgrid/model';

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
