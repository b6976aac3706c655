import { describeProblem, quote, type Problem } from '../errors.ts';
import { byList, ELEMENT_NOUNS, LISTS, type ListName, type Profile, type Scenario } from '../scenario.ts';
import { validateScenario } from '../validate.ts';
import { Disputes, mapSides, type Conflict, type Place, type Resolution, type Side, type Sides } from './conflicts.ts';
import { diffFields } from './diff.ts';
import { assemble, byId, elementsOf, fieldsOf, isSameOrder, isSameValue, settingsOf } from './elements.ts';
import type { Element, FieldValue, Values } from './elements.ts';
import { mergeOrder } from './merge-order.ts';
import { SeriesMerger, type Kept } from './merge-series.ts';
import { axisOf, keepOutcomes, outcomesIn, realigner } from './series.ts';

export interface Merge {
  /** Valid if there are no conflicts. Where one stands, it holds our side. */
  scenario: Scenario;
  conflicts: Conflict[];
}

function withValue<T extends Values>(values: T, { list, field = '' }: Place, value: FieldValue): T {
  const { [field]: _old, ...rest } = values;
  const isValue = value != null || (value === null && fieldsOf(list).some((f) => f.name === field && f.nullable));
  return (isValue ? { ...values, [field]: value } : rest) as T;
}

class Merger {
  private readonly disputes: Disputes;
  private readonly series: SeriesMerger;
  private readonly edits: Record<'ours' | 'theirs', Partial<Record<ListName, Map<string, string>>>>;
  private readonly sides: Record<ListName, Sides<Map<string, Element>>>;
  private readonly merged = byList(() => new Map<string, Element | undefined>());
  private readonly settingsSides: Sides<Values>;
  private settings: Values;
  private horizon?: Kept;

  constructor(scenarios: Sides<Scenario>, disputes: Disputes) {
    this.disputes = disputes;
    this.series = new SeriesMerger(scenarios, disputes);
    this.edits = { ours: this.series.editsOf('ours'), theirs: this.series.editsOf('theirs') };
    this.sides = byList((list) => mapSides(scenarios, (scenario) => byId(elementsOf(scenario, list))));
    this.settingsSides = mapSides(scenarios, settingsOf);
    this.settings = this.mergeFields({}, this.settingsSides);
    // LISTS has the periods and outcomes before the profiles, which need to know those that are kept.
    for (const list of LISTS) {
      const { base, ours, theirs } = mapSides(this.sides[list], (side) => [...side.keys()]);
      const order = mergeOrder(base, ours, theirs);
      for (const id of order) this.merged[list].set(id, this.mergeElement(list, id));
      if (list === 'periods') this.orderPeriods({ base, ours, theirs });
    }
  }

  scenario(): Scenario {
    const realign = realigner(this.series.axis, axisOf(this.kept('periods')));
    const fitted = (profile: Profile) =>
      realign(keepOutcomes(profile, (id) => this.merged.outcomes.get(id) !== undefined));
    return assemble(this.settings, (list) =>
      list === 'profiles' ? (this.kept(list) as Profile[]).map(fitted) : this.kept(list),
    );
  }

  /** Applies the resolutions that answer `problems`. True if there was one. */
  mend(problems: Problem[]): boolean {
    const answers = problems.flatMap((problem) => this.disputes.useResolution(problem) ?? []);
    for (const resolution of answers) this.overrule(resolution);
    return answers.length > 0;
  }

  invalidConflict(problem: Problem): Conflict {
    const { list, elementId, field } = problem;
    const elements = list && elementId !== undefined ? this.elementSides(list, elementId) : undefined;
    const { base, ours, theirs } = elements ?? {};
    const more = list === 'profiles' ? ' Or take a side, which keeps only the periods that it has.' : '';
    const message = `Together the two sides would be invalid: ${describeProblem(problem)}${more}`;
    return { type: 'invalid', list, elementId, field, base, ours, theirs, message };
  }

  private kept(list: ListName): Element[] {
    return [...this.merged[list].values()].filter((element) => element !== undefined);
  }

  /** The order of periods is their meaning, so it is never guessed: it must not depend on which side goes first. */
  private orderPeriods(orders: Sides<string[]>): void {
    const { base, ours, theirs } = orders;
    const periods = this.merged.periods;
    const ledBy = (first: string[], second: string[]) => mergeOrder(base, first, second, true);
    const choices = {
      base: [...new Set([...base, ...periods.keys()])],
      ours: ledBy(ours, theirs),
      theirs: ledBy(theirs, ours),
    };
    const kept = mapSides(choices, (order) => order.filter((id) => periods.get(id)));
    let side: Side | undefined = 'ours';
    if (!isSameOrder(kept.ours, kept.theirs)) {
      const place = { list: 'periods', field: 'order' } as const;
      side = this.disputes.useResolution(place)?.take;
      const at = kept.ours.findIndex((id, index) => id !== kept.theirs[index]);
      const clash = `${quote(kept.ours[at])} or ${quote(kept.theirs[at])}`;
      const message = `Both sides changed the order of the periods, so either ${clash} could come first. Choose a side.`;
      if (!side) this.disputes.conflicts.push({ type: 'field', ...place, ...orders, message });
    }
    this.merged.periods = new Map(choices[side ?? 'ours'].map((id) => [id, periods.get(id)]));
  }

  private overrule({ list, elementId = '', field = '', take, value }: Resolution): void {
    const element = list && this.merged[list].get(elementId);
    if (!list) this.settings = withValue(this.settings, { field }, take ? this.settingsSides[take][field] : value);
    else if (take) this.takeElement(list, elementId, take, new Set());
    else if (list === 'profiles' && element) {
      const [from, to] = [this.series.axis, axisOf(this.kept('periods'))];
      const given = withValue(realigner(from, to)(element as Profile), { list, field }, value);
      this.merged.profiles.set(elementId, realigner(to, from)(given));
    } else if (element) this.merged[list].set(elementId, withValue(element, { list, field }, value));
  }

  private elementSides(list: ListName, id: string): Sides<Element | undefined> {
    return mapSides(this.sides[list], (side) => side.get(id));
  }

  /** Also takes what the element cannot be valid without: what it names, its plant's steps, or the other outcomes. */
  private takeElement(list: ListName, id: string, side: Side, taken: Set<string>): void {
    if (taken.size === taken.add(`${list} ${id}`).size) return;
    const take = (other: ListName, otherId: string) => this.takeElement(other, otherId, side, taken);
    const element: Element | undefined = (list === 'profiles' ? this.series.profiles : this.sides[list])[side].get(id);
    this.merged[list].set(id, element);
    for (const { name, refersTo } of fieldsOf(list)) {
      if (!refersTo) continue;
      // A step must agree with its first, and a limit with its profile.
      const mustAgree = refersTo === 'generators' || refersTo === 'profiles';
      for (const needed of [element?.[name] ?? []].flat() as string[]) {
        if (mustAgree || !this.merged[refersTo].get(needed)) take(refersTo, needed);
      }
    }
    if (list === 'outcomes') this.merged.outcomes = new Map(this.sides.outcomes[side]);
    if (list === 'profiles' && element) this.takeHorizon(element as Profile, side);
  }

  /** A side's profile has values only for that side's periods, and may name outcomes that the merge has not. */
  private takeHorizon(profile: Profile, side: Side): void {
    const own = this.sides.periods[side];
    const shared = this.kept('periods').filter(({ id }) => own.has(id));
    this.merged.periods = shared.length > 0 ? byId(shared) : new Map(own);
    if (outcomesIn(profile).some((outcome) => !this.merged.outcomes.get(outcome))) {
      this.merged.outcomes = new Map(this.sides.outcomes[side]);
    }
  }

  private mergeElement(list: ListName, elementId: string): Element | undefined {
    const sides = this.elementSides(list, elementId);
    const { base, ours, theirs } = sides;
    const place = { list, elementId };
    if (!ours || !theirs) {
      const side = this.survivor(list, elementId, sides);
      return side && sides[side] && (list === 'profiles' ? this.mergeProfile(elementId, side) : sides[side]);
    }
    if (list === 'profiles') return this.mergeProfile(elementId);
    if (diffFields(list, base, theirs).length === 0) return ours;
    if (diffFields(list, base, ours).length === 0) return theirs;
    return (base ? this.mergeFields(place, { base, ours, theirs }) : this.mergeAdded(place, ours, theirs)) as Element;
  }

  private mergeProfile(id: string, only?: Side): Profile {
    this.horizon ??= {
      periods: this.series.axis.map((period) =>
        period ? this.merged.periods.get(period) !== undefined : this.kept('periods').length === 0,
      ),
      outcomes: new Set(this.kept('outcomes').map((outcome) => outcome.id)),
    };
    return this.series.merge(id, this.horizon, only);
  }

  /** Whose element stays, of one that is not on both sides. Changing a value changes its period and outcome too. */
  private survivor(list: ListName, elementId: string, sides: Sides<Element | undefined>): Side | undefined {
    const side = sides.ours ? 'ours' : 'theirs';
    if (!sides.base || !sides[side]) return side;
    const edited = this.edits[side][list]?.get(elementId);
    const isChanged = list !== 'profiles' && diffFields(list, sides.base, sides[side]).length > 0;
    if (!isChanged && edited === undefined) return undefined;
    const take = this.disputes.useResolution({ list, elementId })?.take;
    if (take) return take;
    const what = isChanged || list === 'profiles' ? 'it' : `its values in profile ${quote(edited ?? '')}`;
    const message = `One side removed ${ELEMENT_NOUNS[list]} ${quote(elementId)}, and the other changed ${what}.`;
    this.disputes.conflicts.push({ type: 'removal', list, elementId, ...sides, message });
    return 'ours';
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
    if (isSameValue(values.ours, values.base) || isSameValue(values.ours, values.theirs)) return values.theirs;
    return this.settle(place, values, 'both sides changed it');
  }

  private settle(place: Place, values: Sides<FieldValue>, cause: string): FieldValue {
    const resolution = this.disputes.useResolution(place);
    if (resolution) return resolution.take ? values[resolution.take] : resolution.value;
    const message = describeProblem({ ...place, message: `${cause}. Choose a side, or give a value.` });
    this.disputes.conflicts.push({ type: 'field', ...place, ...values, message });
    return values.ours;
  }
}

/** Three-way merge by element and field. Validity is checked once no clash is left, as clashes can hide or cause it. */
export function mergeScenarios(scenarios: Sides<Scenario>, resolutions: readonly Resolution[] = []): Merge {
  const disputes = new Disputes(resolutions);
  const merger = new Merger(scenarios, disputes);
  for (;;) {
    const scenario = merger.scenario();
    if (disputes.conflicts.length > 0) return { scenario, conflicts: disputes.conflicts };
    const validation = validateScenario(scenario);
    if (validation.ok) return { scenario, conflicts: [] };
    if (!merger.mend(validation.problems)) {
      return { scenario, conflicts: validation.problems.map((problem) => merger.invalidConflict(problem)) };
    }
  }
}
