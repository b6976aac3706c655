import { describeProblem, InputError, quote, type Problem } from '../errors.ts';
import { ELEMENT_NOUNS, LISTS, type ListName, type Scenario } from '../scenario.ts';
import { validateScenario } from '../validate.ts';
import { diffFields } from './diff.ts';
import { assemble, byId, elementsOf, fieldsOf, settingsOf } from './elements.ts';
import type { Element, FieldValue, Values } from './elements.ts';
import { mergeOrder } from './merge-order.ts';

/** `ours` is what is being written to, `theirs` what comes in, and `base` what both started from. */
export type Sides<T> = Record<'base' | 'ours' | 'theirs', T>;

/** Without `list` and `elementId` it is in the settings. */
interface Place {
  list?: ListName;
  elementId?: string;
  field?: string;
}

export interface Conflict extends Place, Sides<FieldValue | Values> {
  /**
   * `field`: both sides set one field, or added one element and differ in it. `removal`: one side changed an element that the other removed. `invalid`: the
   * merged element breaks a rule. The last two hold whole elements, `undefined` where a side has none.
   */
  type: 'field' | 'removal' | 'invalid';
  message: string;
}

/**
 * Settles the conflict at its place, by a side or by a new value of the field (`null` clears it). Taking a side of an
 * `invalid` conflict takes that side's whole element, with the bus or firm that it needs. Where one place has a second
 * conflict once its first is settled, it takes a second resolution.
 */
export interface Resolution extends Place {
  take?: keyof Sides<unknown>;
  value?: FieldValue;
}

export interface Merge {
  /** Valid if there are no conflicts. Where one stands, it holds our side. */
  scenario: Scenario;
  conflicts: Conflict[];
}

const keyOf = ({ list, elementId, field }: Place) => JSON.stringify([list, elementId, field]);

function mapSides<T, U>({ base, ours, theirs }: Sides<T>, map: (side: T) => U): Sides<U> {
  return { base: map(base), ours: map(ours), theirs: map(theirs) };
}

function withValue<T extends Values>(values: T, { list, field = '' }: Place, value: FieldValue): T {
  const { [field]: _old, ...rest } = values;
  const isValue = value != null || (value === null && fieldsOf(list).some((f) => f.name === field && f.nullable));
  return (isValue ? { ...values, [field]: value } : rest) as T;
}

class Merger {
  readonly conflicts: Conflict[] = [];
  private readonly resolutions = new Map<string, Resolution[]>();
  private readonly sides: Record<ListName, Sides<Map<string, Element>>>;
  private readonly merged: Record<ListName, Map<string, Element | undefined>>;
  private readonly settingsSides: Sides<Values>;
  private settings: Values;

  constructor(scenarios: Sides<Scenario>, resolutions: readonly Resolution[]) {
    const perList = <T>(make: (list: ListName) => T) =>
      Object.fromEntries(LISTS.map((list) => [list, make(list)])) as Record<ListName, T>;
    for (const resolution of resolutions) {
      const key = keyOf(resolution);
      if (!this.resolutions.get(key)?.push(resolution)) this.resolutions.set(key, [resolution]);
    }
    this.sides = perList((list) => mapSides(scenarios, (scenario) => byId(elementsOf(scenario, list))));
    this.settingsSides = mapSides(scenarios, settingsOf);
    this.settings = this.mergeFields({}, this.settingsSides);
    this.merged = perList((list) => {
      const { base, ours, theirs } = mapSides(this.sides[list], (side) => [...side.keys()]);
      return new Map(mergeOrder(base, ours, theirs).map((id) => [id, this.mergeElement(list, id)]));
    });
  }

  scenario(): Scenario {
    return assemble(this.settings, (list) => [...this.merged[list].values()].filter((kept) => kept !== undefined));
  }

  /** Applies the resolutions that answer `problems`. True if there was one. */
  mend(problems: Problem[]): boolean {
    const answers = problems.flatMap((problem) => this.useResolution(problem) ?? []);
    for (const resolution of answers) this.overrule(resolution);
    return answers.length > 0;
  }

  invalidConflict(problem: Problem): Conflict {
    const { list, elementId, field } = problem;
    const elements = list && elementId !== undefined ? this.elementSides(list, elementId) : undefined;
    const { base, ours, theirs } = elements ?? {};
    const message = `Together the two sides would be invalid: ${describeProblem(problem)}`;
    return { type: 'invalid', list, elementId, field, base, ours, theirs, message };
  }

  /** Each is used once: one that chose a field's value must not go on to replace its whole element unasked. */
  private useResolution(place: Place): Resolution | undefined {
    return this.resolutions.get(keyOf(place))?.shift();
  }

  private overrule({ list, elementId = '', field = '', take, value }: Resolution): void {
    const element = list && this.merged[list].get(elementId);
    if (!list) this.settings = withValue(this.settings, { field }, take ? this.settingsSides[take][field] : value);
    else if (take) this.takeElement(list, elementId, take);
    else if (element) this.merged[list].set(elementId, withValue(element, { list, field }, value));
  }

  private elementSides(list: ListName, id: string): Sides<Element | undefined> {
    return mapSides(this.sides[list], (side) => side.get(id));
  }

  private takeElement(list: ListName, id: string, side: keyof Sides<unknown>): void {
    const element = this.sides[list][side].get(id);
    this.merged[list].set(id, element);
    for (const { name, refersTo } of fieldsOf(list)) {
      const needed = element?.[name];
      if (refersTo && typeof needed === 'string' && !this.merged[refersTo].get(needed)) {
        this.takeElement(refersTo, needed, side);
      }
    }
  }

  private mergeElement(list: ListName, elementId: string): Element | undefined {
    const sides = this.elementSides(list, elementId);
    const { base, ours, theirs } = sides;
    if (diffFields(list, base, theirs).length === 0) return ours;
    if (diffFields(list, base, ours).length === 0) return theirs;
    if (ours && theirs) {
      const place = { list, elementId };
      return (base ? this.mergeFields(place, { base, ours, theirs }) : this.mergeAdded(place, ours, theirs)) as Element;
    }
    if (!ours && !theirs) return undefined;
    const take = this.useResolution({ list, elementId })?.take;
    if (take) return sides[take];
    const message = `One side removed ${ELEMENT_NOUNS[list]} ${quote(elementId)}, and the other changed it.`;
    this.conflicts.push({ type: 'removal', list, elementId, ...sides, message });
    return ours;
  }

  private mergeFields(element: Place, sides: Sides<Values>): Values {
    let merged = sides.ours;
    for (const { field } of diffFields(element.list, sides.base, sides.theirs)) {
      const place = { ...element, field };
      merged = withValue(
        merged,
        place,
        this.mergeField(
          place,
          mapSides(sides, (side) => side[field]),
        ),
      );
    }
    return merged;
  }

  /** With no base, a field that one side left out is as much a choice as one that it set. */
  private mergeAdded(element: Place, ours: Values, theirs: Values): Values {
    let merged = ours;
    for (const { field, before, after } of diffFields(element.list, ours, theirs)) {
      const place = { ...element, field };
      const values = { base: undefined, ours: before, theirs: after };
      merged = withValue(merged, place, this.settle(place, values, 'both sides added the element, and differ here'));
    }
    return merged;
  }

  private mergeField(place: Place, values: Sides<FieldValue>): FieldValue {
    if (values.ours === values.base || values.ours === values.theirs) return values.theirs;
    return this.settle(place, values, 'both sides changed it');
  }

  private settle(place: Place, values: Sides<FieldValue>, cause: string): FieldValue {
    const resolution = this.useResolution(place);
    if (resolution) return resolution.take ? values[resolution.take] : resolution.value;
    const message = describeProblem({ ...place, message: `${cause}. Choose a side, or give a value.` });
    this.conflicts.push({ type: 'field', ...place, ...values, message });
    return values.ours;
  }
}

function checkResolution({ take, value, field }: Resolution): void {
  if ((take === undefined) === (value === undefined)) {
    throw new InputError('A resolution takes a side or gives a value. Give exactly one of the two.');
  }
  if (value !== undefined && field === undefined) {
    throw new InputError('A resolution with a value must name the field that it is for.');
  }
}

/** Three-way merge by element and field. Validity is checked once no clash is left, as clashes can hide or cause it. */
export function mergeScenarios(scenarios: Sides<Scenario>, resolutions: readonly Resolution[] = []): Merge {
  resolutions.forEach(checkResolution);
  const merger = new Merger(scenarios, resolutions);
  for (;;) {
    const scenario = merger.scenario();
    if (merger.conflicts.length > 0) return { scenario, conflicts: merger.conflicts };
    const validation = validateScenario(scenario);
    if (validation.ok) return { scenario, conflicts: [] };
    if (!merger.mend(validation.problems)) {
      return { scenario, conflicts: validation.problems.map((problem) => merger.invalidConflict(problem)) };
    }
  }
}
