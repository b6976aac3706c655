import {
  byList,
  carriedProfiles,
  describeProblem,
  ELEMENT_NOUNS,
  FIELDS,
  InvalidScenarioError,
  listOf,
  LISTS,
  MOST_PROBLEMS,
  NO_LIMIT_TEXT,
  quote,
  similarNameWarnings,
  someOf,
  validateScenario,
} from '@stackelgrid/model';
import type { ListName, Period, Problem, Scenario } from '@stackelgrid/model';
import type { ProfileTable } from './profiles.ts';
import type { Table, TableRow } from './table.ts';

export type UpdateMode = 'merge' | 'replace';
type Element = Record<string, unknown>;

/** Writes tables into a scenario by id and checks the outcome, naming each problem by its sheet, row and column. */
export class TableMerge {
  readonly #settings: Element;
  readonly #lists: Record<ListName, Element[]>;
  readonly #origins = new Map<Element, { table: Table; row: number; isNew: boolean }>();
  readonly #problems: Problem[] = [];

  constructor(scenario: Scenario) {
    this.#settings = scenario;
    this.#lists = byList((list) => [...listOf(scenario, list)]);
  }

  /** Sets the columns that the table has. With `replace`, the list keeps only the table's rows, in its order. */
  write(list: ListName, table: Table, mode: UpdateMode): void {
    const before = new Map(this.#lists[list].map((element) => [element.id, element]));
    const written = new Map<unknown, Element>();
    const references = FIELDS[list].flatMap(({ name, refersTo }) =>
      refersTo ? { name, ids: this.#ids(refersTo) } : [],
    );
    const givesCosts = table.has('costIntercept') && !table.has('costMissing');
    for (const { number, values } of table.read(this.#problems)) {
      for (const { name, ids } of references) {
        if (name in values) values[name] = knownId(values[name], ids);
      }
      if (givesCosts) values.costMissing = undefined;
      const element = withoutEmpty({ ...before.get(values.id), ...values });
      // A list that must be given may still be empty.
      for (const { name, type, required } of FIELDS[list]) if (type === 'ids' && required) element[name] ??= [];
      const twin = this.#origins.get(written.get(values.id) ?? element);
      if (twin && this.#problems.length < MOST_PROBLEMS) {
        const message = `${quote(String(values.id))} is also in row ${twin.row}. Give each row its own id.`;
        this.#problems.push({ message: `${table.place(number, 'id')}: ${message}` });
      }
      this.#origins.set(element, { table, row: number, isNew: !before.has(values.id) });
      written.set(values.id ?? element, element);
    }
    const old = this.#draft();
    this.#lists[list] = [...(mode === 'merge' ? new Map([...before, ...written]) : written).values()];
    if (list === 'periods' || list === 'outcomes') this.#lists.profiles = carriedProfiles(old, this.#draft());
  }

  setPeriods(periods: Period[]): void {
    this.#lists.periods = periods;
  }

  /** Sets the values that the table has. With `replace`, only the table's profiles are kept. */
  writeProfiles(table: ProfileTable, mode: UpdateMode): void {
    this.#lists.profiles = table.read(this.#draft(), mode, this.#problems);
  }

  /** Adds to `target` each id that is referred to and not there. Gives those ids. */
  addReferenced(target: 'firms' | 'buses'): string[] {
    const known = this.#ids(target);
    const added = [...this.#referenced(target)].filter((id) => !known.has(id));
    this.#lists[target] = [...this.#lists[target], ...added.map((id) => ({ id }))];
    return added;
  }

  warnings(): string[] {
    const { firms, buses } = this.#draft();
    return [
      ...this.#unusedWarnings(),
      ...similarNameWarnings(
        'firms',
        firms.map(({ id }) => id),
      ),
      ...similarNameWarnings(
        'zones',
        buses.flatMap(({ zone }) => zone ?? []),
      ),
    ];
  }

  /** A firm or a bus needs only an id, so a note or a total under its table reads as one. Names the new and unused. */
  #unusedWarnings(): string[] {
    return (['firms', 'buses'] as const).flatMap((target) => {
      const referenced = this.#referenced(target);
      const unused = this.#lists[target].flatMap((element) => {
        const origin = this.#origins.get(element);
        const id = String(element.id);
        return origin?.isNew && !referenced.has(id) ? { ...origin, id } : [];
      });
      if (unused.length === 0) return [];
      const named = someOf(unused.map(({ id, row }) => `${quote(id)} (row ${row})`));
      const what = unused.length === 1 ? `this ${ELEMENT_NOUNS[target]}` : `these ${target}`;
      return `Nothing refers to ${what} in ${unused[0].table.label}: ${named}. Delete any row that is only a note.`;
    });
  }

  /** Throws an `InvalidScenarioError` unless every cell was read and the scenario is valid. */
  finish(): Scenario {
    if (this.#problems.length > 0) throw new InvalidScenarioError(this.#problems);
    const validation = validateScenario(this.#draft());
    if (validation.ok) return validation.scenario;
    throw new InvalidScenarioError(validation.problems, (problem) => this.#describe(problem));
  }

  #draft(): Scenario {
    return { ...this.#settings, ...this.#lists } as Scenario;
  }

  #ids(list: ListName): Set<unknown> {
    return new Set(this.#lists[list].map(({ id }) => id));
  }

  #referenced(target: 'firms' | 'buses'): Set<string> {
    const ids = new Set<string>();
    for (const list of LISTS) {
      const fields = FIELDS[list].filter(({ refersTo }) => refersTo === target);
      for (const id of this.#lists[list].flatMap((element) => fields.map(({ name }) => element[name]))) {
        if (typeof id === 'string') ids.add(id);
      }
    }
    return ids;
  }

  #describe(problem: Problem): string {
    const { list, index, field, message } = problem;
    const origin = list && index !== undefined && this.#origins.get(this.#lists[list][index]);
    if (!origin) return describeProblem(problem);
    const inSheetWords = message.replace(' as text, in quotes', '').replace('null for no limit', `"${NO_LIMIT_TEXT}"`);
    return `${origin.table.place(origin.row, field)}: ${inSheetWords}`;
  }
}

function withoutEmpty(element: Element): Element {
  return Object.fromEntries(Object.entries(element).filter(([, value]) => value !== undefined));
}

/** A column of numeric ids is often saved as `7.0`, which refers to `7` unless there is a `7.0`. */
function knownId(id: TableRow['values'][string], ids: Set<unknown>): typeof id {
  if (Array.isArray(id)) return id.map((one) => knownId(one, ids) as string);
  const whole = typeof id === 'string' && !ids.has(id) ? /^(\d+)[.,]0+$/.exec(id)?.[1] : undefined;
  return whole !== undefined && ids.has(whole) ? whole : id;
}
